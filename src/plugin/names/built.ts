// Helpers in code that the plugin has been through before, as in a published package.
import { decode, FORMAT, type SignatureRecord } from '../../library/from-marks/format';
import { argumentsOf, staticKey, type CallNode } from '../../reading/tree/nodes';
import type { Reach } from './reach';

function isOfVersion1({ name }: SignatureRecord): boolean {
  return name === undefined;
}

/** If a call is the claim that a helper starts with, the signature that it hands to the runtime. */
export function signatureClaimedBy(call: CallNode): SignatureRecord | undefined {
  const [first, second] = argumentsOf(call);
  const description = first && staticKey(first, true);
  if (!description?.startsWith(`${FORMAT}{"id"`)) return undefined;
  const signature = decode<SignatureRecord>(description);
  // The `own` of version 1 is no claim. It has the function, or its holder, as its second argument.
  const hasHolder = !!second && second.type !== 'Identifier' && second.type !== 'Literal';
  return isOfVersion1(signature) && hasHolder ? undefined : signature;
}

/** What the signature says better than the code does. A helper of version 1 reads no value, and takes no cheap mark. */
export function reachOfBuilt(signature: SignatureRecord): Partial<Reach> {
  return isOfVersion1(signature) ? { isOfVersion1: true, reads: 0, startsLate: true } : { helpers: [signature.name!] };
}
