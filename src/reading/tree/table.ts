/** The first of `length` indexes for which `isReached` holds, or `length`. It must hold for all later ones too. */
export function firstIndex(length: number, isReached: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isReached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Rows of integers in one flat array, at a fraction of the memory that objects take. The first field is the key. */
export class Table<Field extends string> {
  length: number = 0;
  private cells: Int32Array = new Int32Array(256);
  private readonly fields: readonly Field[];

  constructor(fields: readonly Field[]) {
    this.fields = fields;
  }

  /** Takes the cells in the order of the fields. */
  add(...row: number[]): void {
    const at = this.length++ * row.length;
    if (at + row.length > this.cells.length) {
      const larger = new Int32Array(this.cells.length * 2);
      larger.set(this.cells);
      this.cells = larger;
    }
    for (let column = 0; column < row.length; column++) this.cells[at + column] = row[column]!;
  }

  /** Ends the adding: sorts by key and gives back spare room. */
  seal(): this {
    const width = this.fields.length;
    const unsorted = this.cells;
    let inOrder = true;
    for (let index = 1; inOrder && index < this.length; index++) inOrder = this.key(index - 1) <= this.key(index);
    const sorted = unsorted.slice(0, this.length * width);
    if (!inOrder) {
      const order = Array.from({ length: this.length }, (_, index) => index);
      order.sort((a, b) => this.key(a) - this.key(b));
      order.forEach((from, to) => {
        for (let column = 0; column < width; column++) sorted[to * width + column] = unsorted[from * width + column]!;
      });
    }
    this.cells = sorted;
    return this;
  }

  key(index: number): number {
    return this.cells[index * this.fields.length]!;
  }

  row(index: number): Record<Field, number> | undefined {
    if (index < 0 || index >= this.length) return undefined;
    const row = {} as Record<Field, number>;
    this.fields.forEach((field, column) => (row[field] = this.cells[index * this.fields.length + column]!));
    return row;
  }

  /** The index of the first row whose key is at least `key`. */
  indexFrom(key: number): number {
    return firstIndex(this.length, (index) => this.key(index) >= key);
  }

  /** The rows whose keys lie in `[from, to)`. */
  *between(from: number, to: number): Generator<Record<Field, number>> {
    for (let index = this.indexFrom(from); index < this.length && this.key(index) < to; index++) yield this.row(index)!;
  }

  count(from: number, to: number): number {
    return this.indexFrom(to) - this.indexFrom(from);
  }
}
