// All that differs between runtimes with a file system and browsers.
import type { Failure } from '../../base/failure';
import type { Position } from '../tree/lines';

/** The text of a script, proved by its hash to be the one that is running. */
export interface RunningText {
  text: string;
  /** Whether it was made in memory from a file that says something else. */
  compiled?: boolean;
  /** Whether it is the content of the file or URL that the script is named for. */
  stored?: boolean;
  /** Whether that file was written after this process started. */
  isNewer?: boolean;
  /** Whether it is written inside an HTML page. */
  inPage?: boolean;
  /** Where the host says that it starts, if not at the top of its file. */
  origin?: Position;
  /** The map that a response header names, or that a test runner keeps apart. */
  mapUrl?: string | undefined;
  /** Where it came from after redirects, which is what the URL of its map is relative to. */
  finalUrl?: string;
  /** From this offset on, a runtime's lines and columns may not be ours. */
  countableUpTo?: number;
}

export interface TextFile {
  text: string;
  /** Whether it was written after this process started, so that what runs may be older. */
  isNewer: boolean;
  firstBadByte?: number;
}

/** A location is a path where there is one, and else a URL. */
export interface Host {
  /** The location that a frame's file name stands for, or that a reference in the file at `base` does. */
  resolve(reference: string, base?: string): string;
  /** `isEmbedded`: the script is not the whole of what is at its location. */
  runningText(location: string, hash: string, isEmbedded: boolean): RunningText | Failure;
  /** Reads a file that the script at `script` refers to. */
  read(location: string, script: string): TextFile | Failure;
  /** Like `read`, for the map that a comment in a stored script names. */
  readMap(location: string, script: string, url: string): TextFile | Failure;
  /** Changes whenever the file does. */
  versionOf(location: string): number;
  decodeBase64(data: string): string;
}
