/** What a clinician types, as a FHIR DocumentReference, so that the node can label it. */
export function noteResource(note: { title: string; text: string; date: string; author: string }) {
  const bytes = new TextEncoder().encode(note.text);
  const data = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return {
    resourceType: 'DocumentReference',
    status: 'current',
    description: note.title.trim(),
    author: [{ display: note.author }],
    content: [{ attachment: { contentType: 'text/plain; charset=utf-8', data } }],
    context: { period: { start: note.date, end: note.date } },
  };
}
