import { invalid } from '../errors.js';

/** The servers that the operator lets the node call, for each institution. */
export type Origins = readonly { readonly institution: string; readonly origin: string }[];

export function urlAtOrigin(origins: Origins, institution: string, field: string, text: string) {
  if (!URL.canParse(text)) throw invalid(field, 'is not an absolute URL');
  const url = new URL(text);
  const allowed = origins.some(
    (one) => one.institution === institution && one.origin === url.origin,
  );
  if (allowed && url.username + url.password === '' && /^https?:$/.test(url.protocol)) return url;
  const cause = "must lead to one of your institution's configured origins, with no user name";
  throw invalid(field, cause, 'origin-not-allowed');
}
