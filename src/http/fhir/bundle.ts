import { randomUUID } from 'node:crypto';
import { PlacetError } from '../../errors.js';
import { recordName, type Resource } from '../../fhir/resources/resource.js';
import { printable } from '../../input/printable.js';
import type { Call } from '../route.js';
import { baseOf } from './addresses.js';
import type { Parameters } from './parameters.js';
import { linkTo } from './query.js';

/** One answer for what is withheld and for what is not there. */
export const notFound = () => new PlacetError('not-found', 'No such resource is available to you');

export function warningAbout(ignored: readonly string[]) {
  const issue = ignored.map((text) => {
    return {
      severity: 'warning',
      code: 'not-supported',
      details: { text: `Passed over ${printable(text, 300)}` },
    };
  });
  return issue.length > 0 ? { resourceType: 'OperationOutcome', issue } : undefined;
}

interface Page {
  readonly type?: 'searchset' | 'history';
  readonly matches: readonly Resource[];
  readonly included?: readonly Resource[];
  /** The parameter that leads to the next page, if there is one. */
  readonly next?: readonly [name: string, value: string];
  readonly isFirst: boolean;
}

/** It has a total only when that is all on this page. */
export function bundleOf(call: Call, parameters: Parameters, page: Page) {
  const { type = 'searchset', matches, included = [] } = page;
  const query = new URLSearchParams(parameters.all);
  const link = [{ relation: 'self', url: linkTo(call, query) }];
  if (page.next) {
    query.set(...page.next);
    link.push({ relation: 'next', url: linkTo(call, query) });
  }
  const entryOf = (mode: string) => (resource: Resource) => {
    const url = recordName(resource) ?? '';
    const asChange = { request: { method: 'PUT', url }, response: { status: '200' } };
    const rest = type === 'history' ? asChange : { search: { mode } };
    return { fullUrl: `${baseOf(call)}/${url}`, resource, ...rest };
  };
  const warning = type === 'searchset' ? warningAbout(parameters.ignored) : undefined;
  const entry = [
    ...matches.map(entryOf('match')),
    ...included.map(entryOf('include')),
    ...(warning
      ? [{ fullUrl: `urn:uuid:${randomUUID()}`, resource: warning, search: { mode: 'outcome' } }]
      : []),
  ];
  const total = page.isFirst && !page.next ? matches.length : undefined;
  return { resourceType: 'Bundle', type, total, link, entry: entry.length > 0 ? entry : undefined };
}
