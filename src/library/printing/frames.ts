// Takes the frames of errors out of a rendered value. A test runner would take them for those of the failure.

/** What follows a frame on its line belongs to the value: a comma, the error's own keys, or the value in a Map. */
const FRAME = /\n[ \t]+at .*?(?:\)|:\d+|<anonymous>|native)(?=(?:,| \{| => .*)?$)/gm;
/** Node's note in the place of frames that repeat. */
const SKIPPED_FRAMES = /\n[ \t]+\.\.\. .*lines matching .*\.\.\./g;

/** Working on the text reaches an error wherever it is, even in a promise. A string cannot match, as it is quoted. */
export function withoutFrames(rendering: string): string {
  return rendering.replace(SKIPPED_FRAMES, '').replace(FRAME, '');
}
