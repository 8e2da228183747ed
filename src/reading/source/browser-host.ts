import { Failure, NO_SOURCE, STALE_SOURCE, TOO_LARGE } from '../../base/failure';
import { hashOf } from './hash';
import type { Host, SourceText, TextFile } from './host';
import { LARGEST_FILE } from './limits';

function isSameOrigin(url: string, script: string): boolean {
  const { origin, protocol } = new URL(url);
  return ['http:', 'https:', 'blob:'].includes(protocol) && origin === new URL(script).origin;
}

function withoutFragment(url: string): string {
  return url.split('#', 1)[0]!;
}

/** Requesting a page again can repeat what it does, such as to use up a token. */
function isPage(url: string): boolean {
  const windows = new Set(typeof window === 'undefined' ? [] : [window.top ?? window]);
  for (const view of windows) {
    for (let index = 0; index < view.length; index++) windows.add(view[index]!);
    try {
      // The first address stays in the navigation entry after `pushState`.
      const addresses = [
        view.location.href,
        ...view.performance.getEntriesByType('navigation').map(({ name }) => name),
      ];
      if (addresses.map(withoutFragment).includes(withoutFragment(url))) return true;
    } catch {
      // A window of another origin.
    }
  }
  return false;
}

function get(url: string, script: string, charset?: string): XMLHttpRequest | Failure {
  try {
    if (!isSameOrigin(url, script) || isPage(url)) return NO_SOURCE;
    const request = new XMLHttpRequest();
    request.open('GET', url, false);
    if (charset) request.overrideMimeType(`text/plain; charset=${charset}`);
    request.send();
    if (request.status !== 200 || !isSameOrigin(request.responseURL, script)) return NO_SOURCE;
    return request.responseText.length > LARGEST_FILE ? TOO_LARGE : request;
  } catch {
    return NO_SOURCE;
  }
}

function read(location: string, script: string): TextFile | Failure {
  const response = get(location, script);
  return response instanceof Failure ? response : { text: response.responseText, isNewer: false };
}

/** Asking for a header that is not there, or not exposed, logs an error in the console. */
function mapHeaderOf(response: XMLHttpRequest): string | undefined {
  const headers = response.getAllResponseHeaders().split('\r\n');
  const name = ['sourcemap', 'x-sourcemap'].find((known) => headers.some((header) => header.startsWith(`${known}:`)));
  return name && response.getResponseHeader(name)!;
}

function runningText(location: string, hash: string, isEmbedded: boolean): SourceText | Failure {
  const page: Document | undefined = globalThis.document;
  const inline = Array.from(page?.scripts ?? []).find((script) => !script.src && hashOf(script.text) === hash);
  if (inline) return { text: inline.text, inPage: true };
  if (isEmbedded) return NO_SOURCE;
  // A classic script without a declared charset is decoded as the page is.
  for (const charset of page && page.characterSet !== 'UTF-8' ? [undefined, page.characterSet] : [undefined]) {
    const response = get(location, location, charset);
    if (response instanceof Failure) return response;
    const text = response.responseText;
    if (hashOf(text) === hash) {
      return { text, stored: true, mapUrl: mapHeaderOf(response), finalUrl: response.responseURL };
    }
  }
  return STALE_SOURCE;
}

export const browserHost: Host = {
  resolve(reference, base) {
    try {
      const { href } = new URL(reference, base);
      return base === undefined ? withoutFragment(href) : href;
    } catch {
      return reference;
    }
  },
  runningText,
  read,
  readMap: read,
  givenMap: () => undefined,
  versionOf: () => 0,
  decodeBase64: (data) => new TextDecoder().decode(Uint8Array.from(atob(data), (byte) => byte.charCodeAt(0))),
};
