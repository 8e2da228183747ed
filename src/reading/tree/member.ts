// One member on a path, such as `.tags` or `[0]`.

export interface Member {
  /** Undefined when only running the code would tell: `rows[i]`. */
  key: string | undefined;
  /** `.name` or `[0]`, without any `?.`. */
  text: string;
  optional?: boolean;
}

export function memberAt(key: string | number): Member {
  const isName = typeof key === 'string' && /^[A-Za-z_$][\w$]*$/.test(key);
  return { key: String(key), text: isName ? `.${key}` : `[${JSON.stringify(key)}]` };
}

export function elementAt(index: number): Member {
  return { key: String(index), text: `[${index}]` };
}
