// Finds the text that a frame is running, and the frame's offset in it.
import { hasBuiltins } from '../../base/builtin';
import { cached } from '../../base/collections';
import { Failure, NO_SOURCE, STALE_SOURCE, TOO_LARGE, UNSUPPORTED } from '../../base/failure';
import { dialectsOf, JAVASCRIPT } from '../../reading/parsing/parser';
import { host } from '../../reading/source/current-host';
import { mapOf } from '../../reading/source/find-map';
import { Source, type Charge } from '../../reading/source/source';
import type { Position } from '../../reading/tree/lines';
import { capture } from './frames/capture';
import { fileOf, isEmbedded, isEvaluated, positionOf, type Frame } from './frames/frame';
import { fromNodeMaps, mappedPositionOf } from './frames/mapped-position';

/** A frame, found in a text. */
export interface Located {
  source: Source;
  offset: number;
  /**
   * `exact`: V8's own offset in the text that is running.
   * `mapped`: the host put the position through a map that we cannot see.
   * `assumed`: V8's offset, in a file that we could not prove to be what is running.
   */
  precision: 'exact' | 'mapped' | 'assumed';
  /** True on Deno or Bun for a bundle with a map, whose minifier may have merged or inlined calls. */
  isPrebuilt?: boolean;
}

function isStrippable(location: string): boolean {
  return /\.[cm]?ts$/.test(location);
}

/** Where the script of a frame starts in its page or file. The column shows only on the script's first line. */
function originOf(source: Source, inFile: Position, offset: number): Position {
  const inScript = source.lines.positionOf(offset);
  const column = inScript.line === 0 ? inFile.column - inScript.column : source.origin.column;
  return { line: inFile.line - inScript.line, column };
}

export class Script {
  /** True for evaluated code and for a script in a page, which may run again at another line. */
  mayMove: boolean = false;
  private running?: Source | Failure;
  private readonly files = new Map<string, Source | Failure>();
  private readonly charge: Charge;

  constructor(charge: Charge) {
    this.charge = charge;
  }

  /**
   * tsx compiles in memory, and gives Node the map. That answers most questions, and spares the inspector, whose start takes
   * longer with each script that is loaded.
   */
  locateByNodesMap(frame: Frame): Located | undefined {
    if (this.running) return undefined;
    const location = host().resolve(fileOf(frame));
    const isCompiled = frame.getScriptHash && hasBuiltins() && /\.([cm]?ts|[jt]sx)$/.test(location);
    const mapped = isCompiled ? fromNodeMaps(frame) : undefined;
    const located =
      mapped && host().resolve(mapped.file) === location && this.locateInFile(mapped.file, mapped, 'mapped');
    return located && !(located instanceof Failure) ? located : undefined;
  }

  locate(frame: Frame): Located | Failure {
    if (!frame.getScriptHash) return this.locateMappedByRuntime(frame);
    const source = this.runningIn(frame);
    if (source instanceof Source) {
      // A host that compiles in memory may keep the map to itself. One that leads to another file may be the map of
      // the text on disk, which is not what runs.
      const kept = source.content.compiled && !mapOf(source) && hasBuiltins() && mappedPositionOf(frame);
      if (kept && host().resolve(kept.file) === source.location) return this.locateInFile(kept.file, kept, 'mapped');
      const [position, offset] = [positionOf(frame), frame.getPosition!()];
      if (source.content.inPage) source.content.origin ??= originOf(source, position, offset);
      // One text can run twice, at two offsets. Its lines are counted only if someone asks for one.
      return { source: source.view(undefined, () => originOf(source, position, offset)), offset, precision: 'exact' };
    }
    if (source !== STALE_SOURCE || !hasBuiltins()) return source;

    const mapped = mappedPositionOf(frame);
    if (mapped) return this.locateInFile(mapped.file, mapped, 'mapped');
    // Type stripping changes the hash and keeps the positions.
    return isStrippable(host().resolve(fileOf(frame)))
      ? this.locateInFile(fileOf(frame), positionOf(frame), 'assumed')
      : source;
  }

  runningIn(frame: Frame): Source | Failure {
    if (this.running) return this.running;
    const source = this.runningAs(fileOf(frame), frame.getScriptHash!(), isEmbedded(frame));
    // A bundle may carry its own copy of source-map-support, which only shows in how it prints a frame.
    if (source instanceof Source && source.content.stored && hasBuiltins() && source.mentions('retrieveSourceMap')) {
      const url = `${source.location}.map`;
      if (host().versionOf(url) > 0 && mappedPositionOf(frame)) source.content.hiddenMapUrl = url;
    }
    return source;
  }

  runningAs(file: string, hash: string | null, isPartOfFile: boolean): Source | Failure {
    return (this.running ??= this.readRunning(file, hash, isPartOfFile));
  }

  private readRunning(file: string, hash: string | null, isPartOfFile: boolean): Source | Failure {
    const location = host().resolve(file);
    // A browser withholds the hash of a script from another origin.
    const content = hash ? host().runningText(location, hash, isPartOfFile) : NO_SOURCE;
    if (content instanceof Failure) return content;
    content.holdsLibrary = file === capture(capture, 1)?.[0]?.getFileName();
    const isStripped = content.stored && isStrippable(location) && hasBuiltins();
    const isModule = file.startsWith('file:') && content.stored;
    const dialects = isStripped ? dialectsOf(location) : isModule ? (['module'] as const) : JAVASCRIPT;
    const source = new Source(location, content, dialects, this.charge);
    source.isScript = true;
    this.mayMove = !content.stored && !content.compiled;
    return source.isTooLarge ? TOO_LARGE : source;
  }

  /** Deno and Bun hand over positions in the original. */
  private locateMappedByRuntime(frame: Frame): Located | Failure {
    if (isEvaluated(frame)) return NO_SOURCE;
    const located = this.locateInFile(fileOf(frame), positionOf(frame), 'mapped');
    const built = host().resolve(frame.getScriptNameOrSourceURL?.() ?? fileOf(frame));
    if (located instanceof Failure || built === located.source.location) return located;
    return host().versionOf(located.source.location) > host().versionOf(built)
      ? STALE_SOURCE
      : { ...located, isPrebuilt: true };
  }

  private locateInFile(name: string, position: Position, precision: Located['precision']): Located | Failure {
    const source = cached(this.files, name, () => this.readFile(host().resolve(name)));
    if (source instanceof Failure) return source;
    const offset = source.lines.offsetOf(position);
    if (offset === undefined) return STALE_SOURCE;
    return offset >= (source.content.countableUpTo ?? Infinity) ? NO_SOURCE : { source, offset, precision };
  }

  /** With no hash to check it against, a file is trusted only if it is older than the process. */
  private readFile(location: string): Source | Failure {
    const file = hasBuiltins() ? host().read(location, location) : UNSUPPORTED;
    if (file instanceof Failure) return file;
    if (file.isNewer) return STALE_SOURCE;
    const { text } = file;
    // Tools disagree on whether these end a line, and Bun miscounts after a byte that is not UTF-8.
    const firstOdd = text.search(/[\u2028\u2029\ufffd]|\r(?!\n)/);
    const countableUpTo = firstOdd < 0 ? Infinity : firstOdd;
    const source = new Source(location, { text, stored: true, countableUpTo }, dialectsOf(location), this.charge);
    return source.isTooLarge ? TOO_LARGE : source;
  }
}
