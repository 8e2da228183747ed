import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { node, remove, root, run, scratchDirectory, write } from '../../support/app.js';
import { bun, npm, tool } from '../tools.js';

function git(args, cwd) {
  const done = run('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args], cwd);
  assert.ok(done.ok, done.output);
  return done.stdout;
}

const tarballBeside = (dir) =>
  path.join(
    dir,
    '..',
    fs.readdirSync(path.dirname(dir)).find((name) => name.endsWith('.tgz')),
  );

/** Adds the tarball with another package manager, and asks with and without the plugin. */
function addedWith(command, args, dir) {
  const app = scratchDirectory();
  write(app, {
    'package.json': '{}',
    'main.mjs':
      "import { argname } from 'argname';\nconst check = (_value) => argname(0, { follow: true }), outer = (value) => check(value);\nconsole.log(outer(process.argv));",
  });
  const registry = run('npm', ['config', 'get', 'registry'], app).stdout.trim();
  const added = run(command, [...args, 'add', tarballBeside(dir), '--registry', registry], app);
  const outputs = [[], ['--import', 'argname/register']].map((flags) => node([...flags, 'main.mjs'], app).output);
  remove(app);
  assert.ok(added.ok, added.output);
  assert.deepEqual(outputs, ['process.argv\n', 'process.argv\n']);
}

export const packageScenarios = {
  'pnpm-add': (dir) => addedWith(process.execPath, [tool('pnpm/bin/pnpm.cjs'), '--store-dir', dir], dir),
  'bun-add': (dir) => addedWith(bun(), [], dir),

  tarball(dir) {
    const installed = path.join(dir, '../node_modules/argname');
    const files = fs.readdirSync(installed).filter((name) => name !== 'node_modules');
    assert.deepEqual(files.sort(), [
      'CHANGELOG.md',
      'LICENSE',
      'README.md',
      'dist',
      'docs',
      'examples',
      'light',
      'package.json',
      'runtime',
    ]);
  },

  'lowest-typescript'(dir) {
    const entries = ['vite', 'rollup', 'webpack', 'esbuild', 'babel', 'next', 'light'];
    write(dir, {
      'main.ts': `import { argname, nameof } from 'argname';
${entries.map((name) => `import * as ${name} from 'argname/${name}';`).join('\n')}
export const text: string | undefined = argname(0), key: string = nameof<{ total: 1 }>((order) => order.total);
// @ts-expect-error
export const count: number = argname(0);`,
    });
    for (const module of ['commonjs', 'node16']) {
      const flags = ['--noEmit', '--strict', '--target', 'es2020', '--module', module, 'main.ts'];
      assert.equal(node([tool('tsc4/bin/tsc'), ...flags], dir).output, '');
    }
  },

  'yarn-pnp'(dir) {
    const dependencies = { argname: `file:${tarballBeside(dir)}`, must: 'file:./must' };
    // Outside the app, so that no node_modules lies above it.
    const app = scratchDirectory();
    write(app, {
      'package.json': JSON.stringify({ dependencies, argname: { explain: ['must'], values: true } }),
      'yarn.lock': '',
      'must/package.json': '{ "name": "must", "version": "1.0.0" }',
      'must/index.js': "module.exports = (value) => { if (!value) throw new Error('No'); };",
      'main.js':
        "const must = require('must'), age = 3;\ntry { must(age > 4); } catch (error) { console.log(error.message); }",
    });
    const registry = run('npm', ['config', 'get', 'registry'], app).stdout.trim();
    const env = {
      YARN_NPM_REGISTRY_SERVER: registry,
      YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
      YARN_GLOBAL_FOLDER: path.join(dir, 'yarn'),
      YARN_ENABLE_TELEMETRY: '0',
      YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
    };
    const yarn = (...args) => node([tool('@yarnpkg/cli-dist/bin/yarn.js'), ...args], app, { env });
    const installed = yarn('install');
    const { output } = installed.ok ? yarn('node', '--import', 'argname/register', 'main.js') : installed;
    remove(app);
    assert.equal(output, 'No\n\nmust(age > 4)\n  age = 3\n');
  },

  'install-from-git'(dir) {
    // A repository of the working tree, so that changes that are not committed yet are tested too.
    const files = git(['ls-files', '--cached', '--others', '--exclude-standard'], root).trim().split('\n');
    for (const file of files.filter((name) => fs.existsSync(path.join(root, name)))) {
      fs.cpSync(path.join(root, file), path.join(dir, file));
    }
    for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Test']]) git(args, dir);

    const app = scratchDirectory();
    write(app, {
      'package.json': '{}',
      'main.mjs': "import { named } from 'argname'; const user = 1; console.log(named(user));",
    });
    npm(['install', '--prefer-offline', `git+${pathToFileURL(dir)}`], app);
    const { output } = node(['main.mjs'], app);
    remove(app);
    assert.equal(output, '{ user: 1 }\n');
  },
};
