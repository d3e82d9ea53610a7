export function saveText(name: string, text: string): void {
  // The byte order mark tells older editors that this is UTF-8.
  const mark = name.endsWith('.txt') ? '\ufeff' : '';
  const url = URL.createObjectURL(new Blob([mark, text], { type: 'text/plain' }));
  Object.assign(document.createElement('a'), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
