// What is known of a function or an object from its name alone.

/** The library's questions, each with the position of its options. */
export const LABELS: ReadonlyMap<string | undefined, number> = /* @__PURE__ */ new Map(
  /* @__PURE__ */ Object.entries({
    argname: 1,
    argparts: 1,
    logEntry: 1,
    argnames: 0,
    argsByName: 0,
    varname: 0,
    callsite: 0,
  }),
);

/** The forms of `nameof` that are its members. */
export const FORM_OF_NAMEOF: RegExp = /^(full|split|toArray)$/;

export const GLOBAL_OBJECT: RegExp = /^(globalThis|window|self|global)$/;

/** The methods of built-ins that leave their receiver as it is, and those of arrays that do not. */
export const READING_METHODS: ReadonlySet<string | undefined> = /* @__PURE__ */ new Set(
  /* @__PURE__ */ `at charAt charCodeAt codePointAt concat difference endsWith entries every filter find findIndex findLast findLastIndex
  flat flatMap forEach get getAll getTime has hasOwnProperty includes indexOf intersection isDisjointFrom isSubsetOf
  isSupersetOf join keys lastIndexOf localeCompare map match normalize padEnd padStart reduce reduceRight repeat replace
  replaceAll search slice some split startsWith substring test toFixed toISOString toJSON toLowerCase toReversed toSorted
  toSpliced toString toUpperCase trim trimEnd trimStart union valueOf values with`.split(/\s+/),
);
export const CHANGING_METHODS: RegExp = /^(copyWithin|fill|pop|push|reverse|shift|sort|splice|unshift)$/;

/** The methods of arrays that call a function with each element. `reduce` gives it second. */
export const TAKES_CALLBACK: RegExp = /^(map|flatMap|forEach|filter|some|every|find(Last)?(Index)?|reduce(Right)?)$/;
