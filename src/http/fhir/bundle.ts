import { PlacetError } from '../../errors.js';
import { recordName, type Resource } from '../../fhir/resources/resource.js';
import type { Call } from '../route.js';

export const baseOf = ({ baseUrl }: Call) => `${baseUrl}/fhir`;

/** One answer for what is withheld and for what is not there. */
export const notFound = () => new PlacetError('not-found', 'No such resource is available to you');

interface Page {
  readonly type?: 'searchset' | 'history';
  readonly matches: readonly Resource[];
  readonly included?: readonly Resource[];
  /** The parameter that leads to the next page, if there is one. */
  readonly next?: readonly [name: string, value: string];
  readonly isFirst: boolean;
}

/** It has a total only when that is all on this page. */
export function bundleOf(
  call: Call,
  { type = 'searchset', matches, included = [], ...page }: Page,
) {
  const self = new URL(call.baseUrl + call.request.url);
  const link = [{ relation: 'self', url: self.href }];
  if (page.next) {
    self.searchParams.set(...page.next);
    link.push({ relation: 'next', url: self.href });
  }
  const entryOf = (mode: string) => (resource: Resource) => {
    const url = recordName(resource) ?? '';
    const asChange = { request: { method: 'PUT', url }, response: { status: '200' } };
    const rest = type === 'history' ? asChange : { search: { mode } };
    return { fullUrl: `${baseOf(call)}/${url}`, resource, ...rest };
  };
  const entry = [...matches.map(entryOf('match')), ...included.map(entryOf('include'))];
  const total = page.isFirst && !page.next ? matches.length : undefined;
  return { resourceType: 'Bundle', type, total, link, entry: entry.length > 0 ? entry : undefined };
}
