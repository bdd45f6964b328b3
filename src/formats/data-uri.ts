import { SightlineError } from '../errors.ts';

export function isDataUri(uri: string): boolean {
  return /^data:/i.test(uri);
}

export function decodeDataUri(uri: string): Uint8Array<ArrayBuffer> {
  const comma = uri.indexOf(',');
  let text = uri
    .slice(comma + 1)
    .replace(/%([\da-f]{2})/gi, (_, digits: string) => String.fromCharCode(Number.parseInt(digits, 16)));
  if (/;base64$/i.test(uri.slice(0, comma))) {
    try {
      text = atob(text);
    } catch {
      throw new SightlineError('a data URI is not valid base64');
    }
  }
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
