/** A speech bubble that says yes: "placet". */
export function Logo() {
  return (
    <svg className="logo" viewBox="0 0 40 40" aria-hidden="true">
      <path d="M20 1a19 19 0 1 1 0 38H4a3 3 0 0 1-3-3V20A19 19 0 0 1 20 1z" />
      <path className="tick" d="m12 20.5 5.5 5.5L28.5 14.5" />
    </svg>
  );
}
