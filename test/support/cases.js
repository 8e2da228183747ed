// Lays out the files of test/cases as a program, and reads what it printed.
import fs from 'node:fs';
import path from 'node:path';
import { root, write } from './app.js';

const directory = path.join(root, 'test/cases');
export const caseFiles = fs.readdirSync(directory).filter((name) => name.includes('.') && name !== 'kit.js');

/**
 * `saveAs` is the extension that the JavaScript files get, `importAs` the one that imports of them spell out, and
 * `inTest` wraps the run in a test runner's `test`. `setUp` is a statement to run first.
 */
export function layOut(dir, files, { saveAs, importAs = '', inTest, setUp = '' }) {
  const main = [
    "import { configure } from 'argname';",
    "import { finish } from './kit';",
    ...files.map((name) => `import './${path.parse(name).name}';`),
    setUp,
    inTest ? "test('cases', () => finish(), 100000);" : 'finish();',
  ];
  const texts = [...files, 'kit.js'].map((name) => [
    path.basename(name),
    fs.readFileSync(path.join(directory, name), 'utf8'),
  ]);
  for (const [name, text] of [...texts, ['main.js', `${main.join('\n')}\n`]]) {
    write(dir, {
      [name.replace(/\.js$/, saveAs)]: text.replace(/^((?:import|export) .*'\.\/\w+)';$/gm, `$1${importAs}';`),
    });
  }
}

/** How many cases were right, and the others. */
export function outcomesIn(output) {
  const printed = /@@(\[.*\])@@/.exec(output);
  if (!printed) {
    return { right: 0, others: [{ id: 'the whole run', outcome: 'threw', got: output.trim().slice(0, 2000) }] };
  }
  const [right, ...others] = JSON.parse(printed[1]);
  return { right, others };
}
