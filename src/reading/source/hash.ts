import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { builtin, hasBuiltins } from '../../base/builtin';

/** A shorter text is hashed in JavaScript before Node has loaded `crypto`, which takes 4 ms, or 14 under any flag of V8. */
const SHORT_TEXT = 24 * 1024;

/** The hash that V8 gives to a script of this text. It takes a NUL, which minifiers write raw, for a space. */
export function hashOf(script: string): string {
  const text = script.replaceAll('\0', ' ');
  if (!hasBuiltins()) return bytesToHex(sha256(new TextEncoder().encode(text)));
  if (text.length > SHORT_TEXT) return builtin('crypto').createHash('sha256').update(text).digest('hex');
  // Under Jest's jsdom there is no `TextEncoder`, and a `Buffer` is of another realm.
  return bytesToHex(sha256(new Uint8Array(builtin('buffer').Buffer.from(text))));
}
