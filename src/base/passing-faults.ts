// Some faults say nothing of a script: no file can be opened, the disk is mocked, or the stack is nearly full.
// They are counted, so that a cache can drop what it has learnt during one.

/** In arguments of 8 bytes. Node's stack holds about 120,000. */
export const enum Room {
  /** To load a module or make a context, neither of which recovers from an overflow. */
  ToStart = 6000,
  /** With this much left, an overflow is the fault of the code that was being read. */
  Plenty = 60_000,
}

let count = 0;

export function passingFaults(): number {
  return count;
}

export function notePassingFault(): void {
  count++;
}

/** Each new site asks for this much, and to make the list takes longer than to pass it. */
let argumentsToStart: number[] | undefined;

export function hasRoomOnStack(room: Room): boolean {
  try {
    const list = room === Room.ToStart ? (argumentsToStart ??= new Array(room).fill(0)) : new Array(room);
    Reflect.apply(passingFaults, undefined, list);
    return true;
  } catch {
    return false;
  }
}

/** For an error that was caught while code was being read. */
export function noteIfStackIsFull(error: unknown): void {
  if (error instanceof RangeError && !hasRoomOnStack(Room.Plenty)) count++;
}
