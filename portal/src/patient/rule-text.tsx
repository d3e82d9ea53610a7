import type { Description } from '../rules/sentences.js';

export function Notes({ notes }: { notes: readonly string[] }) {
  return (
    notes.length > 0 && (
      <ul className="notes">
        {notes.map((note, index) => (
          <li key={index}>{note}</li>
        ))}
      </ul>
    )
  );
}

export function RuleText({ sentence, notes }: Description) {
  return (
    <div className="quote">
      <p>{sentence}</p>
      <Notes notes={notes} />
    </div>
  );
}
