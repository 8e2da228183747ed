import type { AnyFunction } from '../../base/types';
import { sharpen, siteOf } from './cache';
import { capture } from './frames/capture';
import type { Frame } from './frames/frame';
import type { Site } from './site';

const GROWTH = 4;

/** The frames below a running function. Each costs time, so more are captured only when they are asked for. */
export class Stack {
  /** The public function that was called, and the function that the frames start below. */
  readonly entry: AnyFunction;
  readonly top: AnyFunction;
  private frames: Frame[];
  private limit: number;
  /** With room for the usual frames, since growing it takes as long as a look-up. */
  private readonly sites: (Site | undefined)[] = [undefined, undefined, undefined];

  constructor(entry: AnyFunction, top: AnyFunction, frames: Frame[], limit: number) {
    this.entry = entry;
    this.top = top;
    this.frames = frames;
    this.limit = limit;
  }

  frame(index: number): Frame | undefined {
    if (index >= this.limit && this.frames.length >= this.limit) {
      this.limit = Math.max(index + 1, this.limit * GROWTH);
      this.frames = capture(this.top, this.limit) ?? [];
    }
    return this.frames[index];
  }

  site(index: number): Site | undefined {
    const frame = this.frame(index);
    return frame && (this.sites[index] ??= siteOf(frame));
  }

  /** Reads a provisional site again, from the text that runs. Says whether there was one. */
  sharpen(index: number): boolean {
    this.sites[index] = undefined;
    return sharpen(this.frame(index)!);
  }

  /** The frame of the function that frame `index` has called. */
  frameAbove(index: number): Frame | undefined {
    return index === 0 ? this.topFrame() : this.frame(index - 1);
  }

  /** The frame of `top` itself. Frames do not say which function they run, so it is found by counting. */
  topFrame(): Frame | undefined {
    const all = capture(capture, Infinity) ?? [];
    const below = capture(this.top, Infinity) ?? [];
    // V8 ignores a bound function or a proxy as `top`, and gives every frame.
    return all[all.length - below.length - 1];
  }
}
