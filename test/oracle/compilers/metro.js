import { generate } from '@babel/generator';
import transformer from '@react-native/metro-babel-transformer';
import { functionMapBabelPlugin } from 'metro-source-map';
import worklets from 'react-native-worklets/plugin/index.js';

export const libraries = [
  { folder: '@gorhom/bottom-sheet/src', files: '{components,hooks,utilities}/**/*.{ts,tsx}', having: /\w\(/ },
  { folder: 'react-native-reanimated/src', files: '**/*.{ts,tsx}', having: /worklet/, every: 4 },
];

export const options = { explain: ['./must.js'] };
export const support = {
  'must.js': "export function must(value) { if (!value) throw new Error('No'); return value; }",
  'maths.js': "export function clamp(value) { 'worklet'; return Math.min(1, value); }",
};

export const samples = {
  // The callback becomes a worklet with no directive, and can then call only other worklets.
  'worklet.js': `import { useAnimatedStyle } from 'react-native-reanimated';
import { clamp } from './maths.js';
export const useFade = (offset) => useAnimatedStyle(() => ({ opacity: clamp(offset.value) }));`,
  // Metro's function map needs a place for each function, ours included.
  'chain.js': `export const query = (table) => table${".where('a column with a long name', 1)".repeat(8)};`,
  'explained.js': "import { must } from './must.js';\nexport const total = must(globalThis.order.total);",
};

export const targets = {
  ios({ path, root, text }, plugin) {
    const { ast } = transformer.transform({
      filename: path,
      src: text,
      options: { projectRoot: root, dev: false, platform: 'ios', unstable_transformProfile: 'hermes-stable' },
      plugins: [...(plugin ? [plugin.babel] : []), worklets, functionMapBabelPlugin],
    });
    return generate(ast).code;
  },
};

export const dialect = { temporaries: /^_[A-Za-z][A-Za-z$]*\d*$/ };
