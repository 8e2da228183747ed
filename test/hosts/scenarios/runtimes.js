import assert from 'node:assert/strict';
import { node, run, write } from '../../support/app.js';
import { bun, deno, nodeOf } from '../tools.js';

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
    write(dir, {
      'main.mjs': `${HEAD}function skip() {}\n(user ? show : skip)(user);\nconst alias = show;\nalias(other);`,
    });
    assert.equal(run(bun(), ['main.mjs'], dir).output, 'ambiguous\nother\n');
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

  'redact-fetch'(dir) {
    const main = `import { configure, dbg } from 'argname';
configure({ redact: ['authorization'] });
const init = { headers: { authorization: 'hunter2', accept: 'text/plain' } };
console.log(dbg.format(new Request('https://example.test/', init), new Response(null, init)));`;
    write(dir, { 'main.mjs': main });
    for (const [command, ...flags] of [[nodeOf(24)], [nodeOf(26)], [deno(), ...DENO, '-A'], [bun()]]) {
      const { output } = run(command, [...flags, 'main.mjs'], dir);
      const shown = command === bun() ? '[Headers]' : 'text/plain';
      assert.deepEqual(output.match(/hunter2|text\/plain|\[Headers\]/g), [shown, shown], output);
    }
  },

  'bun-hidden-entries'(dir) {
    const main = `import { createDbg } from 'argname';
const dbg = createDbg({ location: false });
const [headers, none, form] = [new Headers({ a: 'b' }), new Headers(), new FormData()];
form.append('c', 'd');
const outer = { headers };
for (const line of [dbg.format(headers), dbg.format(none), dbg.format(form), dbg.format(outer)]) console.log(line);`;
    write(dir, { 'main.mjs': main });
    assert.deepEqual(run(bun(), ['main.mjs'], dir).output.trim().split('\n'), [
      'headers = [Headers]',
      'none = Headers {}',
      'form = [FormData]',
      'outer = { headers: [Headers] }',
    ]);
  },

  'register-required-module'(dir) {
    write(dir, {
      'package.json': '{}',
      'main.cjs': "require('./part.mjs');",
      'show.cjs': "exports.show = (_value) => console.log(require('argname').argname(0));",
      'part.mjs': "import { show } from './show.cjs';\nshow(process.pid);",
    });
    for (const version of ['20.19', '22.13']) {
      const { output } = run(nodeOf(version), ['--no-warnings', '--import', 'argname/register', 'main.cjs'], dir);
      assert.equal(output, 'process.pid\n');
    }
  },

  'called-from-wasm'(dir) {
    const module = `new WebAssembly.Module(Buffer.from('${WASM}', 'hex'))`;
    write(dir, { 'main.mjs': `${HEAD}new WebAssembly.Instance(${module}, { m: { f: show } }).exports.run(other);` });
    assert.match(node(['main.mjs'], dir).output, /^(no-source|indirect-call)\n$/);
  },
};
