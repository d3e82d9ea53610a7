export function saveBlob(name: string, blob: Blob): void {
  // Whatever its own type, a browser must only save it, and never show it as a page of the node.
  const url = URL.createObjectURL(blob.slice(0, blob.size, 'application/octet-stream'));
  Object.assign(document.createElement('a'), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/** Under the name that the node gives it, if it does. */
export async function saveAnswer(response: Response, name = ''): Promise<void> {
  const [, given] = /filename="(.+)"/.exec(response.headers.get('content-disposition') ?? '') ?? [];
  saveBlob(given ?? name, await response.blob());
}

export function saveText(name: string, text: string): void {
  // The byte order mark tells older editors that this is UTF-8.
  saveBlob(name, new Blob([name.endsWith('.txt') ? '\ufeff' : '', text]));
}

export const saveBase64 = (name: string, data: string) =>
  saveBlob(name, new Blob([Uint8Array.from(atob(data), (char) => char.charCodeAt(0))]));
