export const rounded = (number) => Number(number.toPrecision(3));
export const ns = (number) => (number < 1000 ? `${Number(number.toPrecision(2))} ns` : `${rounded(number / 1000)} µs`);
export const ms = (number) => (number < 1 ? `${rounded(number * 1000)} µs` : `${rounded(number)} ms`);
export const bytes = (number) => (number < 1e6 ? `${rounded(number / 1000)} kB` : `${rounded(number / 1e6)} MB`);

/** A row is a name, a figure, the name and figure that it is set against, their unit, and the target for the ratio. */
export function printTable(rows) {
  console.log('\n| Measure | Cost | Against | Cost | Ratio | Target |\n| --- | --- | --- | --- | --- | --- |');
  for (const [name, figure, otherName, other, unit, target] of rows) {
    const verdict = target === undefined ? '' : `≤ ${target}${figure / other <= target ? '' : ' (missed)'}`;
    console.log(`| ${[name, unit(figure), otherName, unit(other), rounded(figure / other), verdict].join(' | ')} |`);
  }
}

export const median = (numbers) => [...numbers].sort((a, b) => a - b)[numbers.length >> 1];

/** The median of each figure that `run` gives, over three runs. */
export function medianOf(run) {
  const runs = [run(), run(), run()];
  return Object.fromEntries(Object.keys(runs[0]).map((key) => [key, median(runs.map((each) => each[key]))]));
}
