// eslint-disable-next-line @typescript-eslint/no-require-imports -- these are the types for `require`
import light = require('argname/light');

const options: light.Options = { follow: true };
export const text: string | undefined = light.argname(0, options);
// @ts-expect-error It needs a parser.
void light.parameters;
