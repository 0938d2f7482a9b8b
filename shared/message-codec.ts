import { ExtData, ExtensionCodec, decode, encode } from '@msgpack/msgpack';
import { hasStrayBytes } from './values/stray-bytes';

/** A string that UTF-8 would change travels as JSON, which escapes lone surrogates and shields a leading U+FEFF. */
const EXACT_TEXT = 0;
const extensionCodec = new ExtensionCodec();
extensionCodec.register({
  type: EXACT_TEXT,
  encode: () => null,
  decode: (bytes) => String(JSON.parse(new TextDecoder().decode(bytes))),
});

/** Between a browser and its host. Unlike JSON it keeps bytes, and tells 64-bit integers from floats. */
const OPTIONS = { useBigInt64: true, ignoreUndefined: true, forceIntegerToFloat: true, extensionCodec };

/** The library offers extensions no strings, so they are replaced beforehand. Only what holds one is copied. */
function withExactText(value: unknown): unknown {
  if (typeof value === 'string') {
    const isFragile = hasStrayBytes(value) || value.startsWith('\uFEFF');
    return isFragile ? new ExtData(EXACT_TEXT, new TextEncoder().encode(JSON.stringify(value))) : value;
  }
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  let copy: object | undefined;
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    const member: unknown = Reflect.get(value, key);
    const exact = withExactText(member);
    if (!Object.is(exact, member))
      Reflect.set((copy ??= Array.isArray(value) ? value.slice() : { ...value }), key, exact);
  }
  return copy ?? value;
}

export function encodeMessage(message: unknown): Uint8Array<ArrayBuffer> {
  return encode(withExactText(message), OPTIONS);
}

export function decodeMessage(bytes: Uint8Array): unknown {
  return decode(bytes, OPTIONS);
}
