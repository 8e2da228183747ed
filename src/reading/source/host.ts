// All that differs between runtimes with a file system and browsers.
import type { Failure } from '../../base/failure';
import type { Position } from '../tree/lines';

/** A text and where it came from. Only `Host.runningText` proves by its hash that it is the one that runs. */
export interface SourceText {
  text: string;
  /** True under tsx, Vitest or a require hook, which run another text than the file holds. */
  compiled?: boolean;
  /** True if the text is that of the file on disk, as for plain JavaScript. False for `eval`. */
  stored?: boolean;
  /** Whether that file was written after this process started. */
  isNewer?: boolean;
  /** Whether this library runs from it, which makes it a bundle. */
  holdsLibrary?: boolean;
  /** True if the file has been replaced since, and so has the map beside it. */
  isReplaced?: boolean;
  /** Whether it is written inside an HTML page. */
  inPage?: boolean;
  /** Where the host says that it starts, if not at the top of its file. */
  origin?: Position;
  /** The map that a response header names, and one that a test runner or a build tool keeps apart. */
  mapUrl?: string | undefined;
  mapJson?: string | undefined;
  /** `main.js.map` beside a bundle that names no map, where the bundle's own source-map-support uses that. */
  hiddenMapUrl?: string;
  /** Where it came from after redirects, which is what the URL of its map is relative to. */
  finalUrl?: string;
  /** The offset of the first U+2028 or bad byte, after which Deno and Bun count lines otherwise than we do. */
  countableUpTo?: number;
}

export interface TextFile {
  text: string;
  /** Whether it was written after this process started, so that what runs may be older. */
  isNewer: boolean;
}

export interface GivenMap {
  json: string;
  /** What its sources are relative to. */
  url: string;
}

/** A location is a path where there is one, and else a URL. */
export interface Host {
  /** The location that a frame's file name stands for, or that a reference in the file at `base` does. */
  resolve(reference: string, base?: string): string;
  /** `isEmbedded`: the script is not the whole of what is at its location. */
  runningText(location: string, hash: string, isEmbedded: boolean): SourceText | Failure;
  /** Reads a file that the script at `script` refers to. */
  read(location: string, script: string): TextFile | Failure;
  /** Like `read`, for the map that a comment in a stored script names. */
  readMap(location: string, script: string, url: string): TextFile | Failure;
  /** The map that the program itself has for a script. `named` is where the script says that its map is. */
  givenMap(script: string, named: string | undefined): GivenMap | undefined;
  /** Changes whenever the file does. It is 0 if that cannot be told, or there is no file. */
  versionOf(location: string): number;
  decodeBase64(data: string): string;
}

/** Whether two locations are one file. webpack spells an original as `webpack://app/./log.js?1a2b`. */
export function isAt(spelled: string, location: string): boolean {
  return spelled === location || spelled.replace('/./', '/').replace(/\?.*/, '') === location;
}
