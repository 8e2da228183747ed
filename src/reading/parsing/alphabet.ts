// Minifiers hand out names in the order of the commonest letters in the code, which then compresses better. A person
// picks `x, y, z` or the initials of words, and so skips letters that a minifier would have used first.

/** The order for code in general, which Oxc uses for every file. */
const USUAL_ORDER = 'etnriaoscludfpmhg_vybxSCwTEDOkAjMNPFILRzBVHUWGKqJYXZQ$';
/** Each word of three letters or more. The short ones are the names in question. */
const KEPT_WORD = /[A-Za-z_$][\w$]{2,}/g;

function orderIn(code: string): string {
  const counts = new Map([...USUAL_ORDER].map((letter) => [letter, 0]));
  for (const [word] of code.matchAll(KEPT_WORD)) for (const letter of word) counts.set(letter, counts.get(letter)! + 1);
  return [...USUAL_ORDER].sort((a, b) => counts.get(b)! - counts.get(a)!).join('');
}

/** How many letters the names start with, if those are the first that a minifier would hand out, and else 0. */
export function lettersInMinifiersOrder(names: ReadonlySet<string>, code: () => string): number {
  const letters = [...new Set([...names].map((name) => name[0]!))];
  // The minifier counted before it changed the code, and skips the names that are taken.
  const reach = letters.length + 1 + Math.floor(letters.length / 3);
  const starts = (order: string): boolean => letters.every((letter) => order.indexOf(letter) < reach);
  return starts(USUAL_ORDER) || starts(orderIn(code())) ? letters.length : 0;
}
