// Prints what was found for one compiler.

/** With less than these shares of the real files, a pass would prove too little. */
const LEAST = { compared: 0.9, rewritten: 0.3, recorded: 0.2 };
const SHOWN = { files: 3, lines: 14 };

const indented = (text, most) =>
  text
    .split('\n')
    .slice(0, most)
    .map((line) => `      ${line.slice(0, 160)}`)
    .join('\n');

/** `outcomes` is undefined if the check itself crashed. */
export function report(name, outcomes, seconds, isVerbose) {
  if (!outcomes) {
    console.log(`${name}: the check crashed`);
    return { passed: 0, failed: 1 };
  }
  const real = outcomes.filter(({ isSample }) => !isSample);
  const samples = outcomes.filter(({ isSample }) => isSample);
  const count = (key, among = real) => among.filter((outcome) => outcome[key]).length;
  console.log(
    `${name}: ${count('compared')} real files compared, ${count('rewritten')} rewritten, ` +
      `${count('recorded')} with values, ${count('difference')} differ; ` +
      `${samples.length} samples, ${count('difference', samples)} differ (${Math.round(seconds)} s)`,
  );

  const lacking = Object.keys(LEAST).filter((key) => count(key) < Math.max(1, LEAST[key] * real.length));
  for (const key of lacking) console.log(`  Too few files were ${key}: ${count(key)} of ${real.length}`);
  const shown = [
    ...samples,
    ...real.filter(({ difference }) => difference).slice(0, isVerbose ? Infinity : SHOWN.files),
  ];
  for (const { file, difference } of shown.filter(({ difference }) => difference)) {
    console.log(`  ${file} ${difference.where}\n${indented(difference.text, isVerbose ? 60 : SHOWN.lines)}`);
  }
  for (const { file, refusal } of real.filter(({ refusal }) => refusal && isVerbose)) {
    console.log(`  ${file} does not compile even without the plugin\n${indented(refusal, 2)}`);
  }
  const differing = count('difference', outcomes);
  const passed = outcomes.filter(({ compared, difference }) => compared && !difference).length;
  return { passed, failed: differing + lacking.length };
}
