import assert from 'node:assert/strict';
import { node, run, write } from '../../support/app.js';
import { bun, deno } from '../tools.js';

const HEAD = `import { callsite } from 'argname';
const user = 1, other = 2;
function show(_value) { const site = callsite(); console.log(site.ok ? site.args[0].text : site.reason); }
`;
const DENO = ['run', '--no-lock', '--node-modules-dir=manual'];
/** A module whose export `run` calls its import `m.f` with 7. */
const WASM = '0061736d0100000001080260017f00600000020701016d01660000030201010707010372756e00010a08010600410710000b';

export const runtimeScenarios = {
  'deno-no-permissions'(dir) {
    write(dir, { 'main.mjs': `${HEAD}show(user);` });
    assert.equal(run(deno(), [...DENO, 'main.mjs'], dir).output, 'no-source\n');
    assert.equal(run(deno(), [...DENO, '--allow-read', 'main.mjs'], dir).output, 'user\n');
  },

  // The evaluated call is at the very line and column of a call in the file.
  'deno-and-bun-eval'(dir) {
    const evaluated = `eval('\\n\\n\\nshow(other)'); new Function('show', 'other', '\\nshow(other)')(show, 2);`;
    write(dir, { 'main.mjs': `${HEAD}show(user);\n${evaluated}` });
    assert.equal(run(deno(), [...DENO, '-A', 'main.mjs'], dir).output, 'user\nno-source\nno-source\n');
    assert.equal(run(bun(), ['main.mjs'], dir).output, 'user\nno-source\nno-source\n');
  },

  'bun-class-fields'(dir) {
    const classes = `class Box { constructor(_value) { const site = callsite(); console.log(site.ok ? site.args[0].text : '-'); } }
class Plain { field = new Box(other); }
class Child extends Box { field = new Box(other); }
class Written extends Box { field = new Box(other); constructor(value) { super(value); } }
class Calling { field = show(other); }
new Plain(user); new Child(user); new Written(user); new Calling(user);`;
    write(dir, { 'main.mjs': HEAD + classes });
    assert.match(run(bun(), ['main.mjs'], dir).output, /^-\nuser\n-\n(-|value)\n-\nindirect-call\n$/);
  },

  'bun-computed-callees'(dir) {
    write(dir, { 'main.mjs': `${HEAD}function skip() {}\n(user ? show : skip)(user);\n(show || skip)(other);` });
    assert.equal(run(bun(), ['main.mjs'], dir).output, 'user\nother\n');
  },

  'deno-and-bun-count-otherwise'(dir) {
    const calls = 'show(user);\nshow(other);\nshow(user + other);\n';
    write(dir, {
      'latin1.mjs': Buffer.from(`${HEAD}show(user);\n// café\n${calls}`, 'latin1'),
      'separator.ts': `${HEAD}show(user);\ntype Erased = '\u2028';\n${calls}`,
    });
    for (const { output } of [run(bun(), ['latin1.mjs'], dir), run(deno(), [...DENO, '-A', 'separator.ts'], dir)]) {
      assert.match(output, /^user\n((no|stale)-source\n){3}$/);
    }
  },

  'called-from-wasm'(dir) {
    const module = `new WebAssembly.Module(Buffer.from('${WASM}', 'hex'))`;
    write(dir, { 'main.mjs': `${HEAD}new WebAssembly.Instance(${module}, { m: { f: show } }).exports.run(other);` });
    assert.match(node(['main.mjs'], dir).output, /^(no-source|indirect-call)\n$/);
  },
};
