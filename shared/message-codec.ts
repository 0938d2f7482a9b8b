import { decode, encode } from '@msgpack/msgpack';

/** Between a browser and its host. Unlike JSON it keeps bytes, and tells 64-bit integers from floats. */
const OPTIONS = { useBigInt64: true, ignoreUndefined: true, forceIntegerToFloat: true };

export function encodeMessage(message: unknown): Uint8Array<ArrayBuffer> {
  return encode(message, OPTIONS);
}

export function decodeMessage(bytes: Uint8Array): unknown {
  return decode(bytes, OPTIONS);
}
