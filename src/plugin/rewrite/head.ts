// Adds the import of the runtime, ahead of all that may use it, and behind what must stay first.
import type MagicString from 'magic-string';
import { suspends } from '../../reading/tree/nodes';
import { nextToken } from '../../reading/tree/tokens';
import { Packages } from '../files/packages';
import type { Module } from '../module/module';
import { COVERAGE_HINT } from '../tools/istanbul';
import { hoisterIn } from '../tools/vitest';
import { optionsOf } from '../tools/vue';
import type { Context } from './context';
import type { BuildTool } from './build-tool';

// `/* istanbul ignore next */` and `/*#__PURE__*/` apply to what follows them, so our import goes before.
function isOfNextStatement(comment: string): boolean {
  return /[#@]__(PURE|NO_SIDE_EFFECTS)__/.test(comment) || COVERAGE_HINT.test(comment);
}

function isEsModule(module: Module, tool: BuildTool): boolean {
  const { file, program } = module;
  if (module.usesImport || module.component || module.usesImportMeta) return true;
  if (tool.isModule !== undefined) return tool.isModule;
  if (/\.[cm][jt]s$/.test(file)) return /\.m[jt]s$/.test(file);
  if (suspends(program) || new Packages().manifestFor(file)?.type === 'module') return true;
  const isCommonJs =
    module.requiredNames.size > 0 || ['require', 'exports', 'module'].some((name) => module.mentionsGlobal(name));
  // An import would make a plain script strict.
  return !isCommonJs && (tool.assumesModule ?? /\.tsx?$/.test(file));
}

/** After a shebang, directives and pragmas such as `@jsx`. */
function startOfCode({ text, program, comments, component }: Module): number {
  const directives = program.body.filter((node) => 'directive' in node && node.directive !== undefined);
  const from = directives.at(-1)?.end ?? (text.startsWith('#!') ? text.search(/[\r\n]|$/) : 0);
  const offset = component?.head ?? nextToken(text, from);
  const annotation = comments.find(
    ({ content, end }) => end <= offset && isOfNextStatement(content) && nextToken(text, end) === offset,
  );
  return annotation?.start ?? offset;
}

function importOf({ module, editor, tool, runtime }: Context): string {
  if (editor.imported.size === 0) return '';
  const specifier = JSON.stringify(runtime);
  const list = (link: string): string =>
    `{${[...editor.imported]
      .map(([local, name]) => name + link + local)
      .sort()
      .join(',')}}`;
  if (!isEsModule(module, tool)) return `${editor.uncounted}const${list(':')}=require(${specifier});`;
  const hoister = tool.isBundler ? undefined : hoisterIn(module);
  return hoister
    ? `const${list(':')}=await ${hoister}.hoisted(()=>import(${specifier}));`
    : `import${list(' as ')}from${specifier};`;
}

export function addHead(context: Context, code: MagicString): void {
  const { module, editor } = context;
  const head = importOf(context) + editor.headOf(module.program);
  if (head === '') return;
  const names = [...editor.imported.keys()].join(',');
  if (module.component && module.component.head === undefined) {
    const script = head + (editor.usesOptions ? `export default{${names}}` : '');
    return void (module.file.endsWith('.astro')
      ? code.prepend(`---\n${script}\n---\n`)
      : code.append(`<script>${script}</script>`));
  }
  if (editor.usesOptions) code.prependLeft(optionsOf(module)!.start + 1, `${names},`);
  const offset = startOfCode(module);
  // A directive that ends the file may lack its semicolon. Vitest misplaces a `vi.mock` that touches an import.
  code.appendLeft(offset, (/['"]/.test(module.text[offset - 1] ?? '') ? ';' : '') + `${head} `);
}
