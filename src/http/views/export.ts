// Everything that is held about a patient, written piece by piece so that none of it piles up.
import { MOST_VIEWED, MOST_VIEWED_BYTES, weightOf } from '../../contract/assets.js';
import { emergencies, emergencyOptOuts } from '../../contract/emergencies.js';
import { outboxes } from '../../contract/outbox.js';
import { corrections } from '../../contract/records/corrections.js';
import { consentRequests, mutes } from '../../contract/requests.js';
import { participations, studyById } from '../../contract/studies.js';
import type { Table } from '../../contract/table.js';
import * as tables from '../../contract/tables.js';
import type { Asset } from '../../contract/tables.js';
import { trailPages } from '../../service/trail.js';
import type { Call } from '../route.js';
import { viewAccount } from './account.js';
import { viewAsset } from './asset.js';
import { viewCorrection } from './correction.js';
import { viewCredential } from './credential.js';
import { delegationsOf } from './delegation.js';
import { viewEmergency } from './emergency.js';
import { viewEntry } from './entry.js';
import { viewObligation } from './obligation.js';
import { viewParty } from './people.js';
import { viewRequest } from './request.js';
import { viewRuleAsMade } from './rule.js';
import { viewStudy } from './study.js';
import { iso } from './time.js';

const ROWS_AT_ONCE = 200;

type Chunks = Iterable<string> | AsyncIterable<string>;

export async function* exportOf(call: Call): AsyncGenerator<string> {
  const { mirror } = call.node;
  const rows = <Row>(table: Table<Row>, view: (row: Row) => unknown) =>
    chunksOf(mirror.pages(table, call.me.id, ROWS_AT_ONCE), view);
  const lists: Record<string, Chunks> = {
    credentials: rows(tables.credentials, (row) => viewCredential(call, row)),
    rules: rows(tables.ruleHistory, (row) => viewRuleAsMade(mirror, row)),
    assets: rows(tables.assets, (row) => viewAsset(call, row)),
    earlierVersions: rows(tables.earlierAssets, (row) => viewAsset(call, row)),
    contents: contentsOf(call),
    deletions: rows(tables.obligationLists, ({ processor, id }) => {
      const obligation = mirror.get(tables.obligations, processor, id);
      return obligation && viewObligation(call, obligation);
    }),
    requests: rows(consentRequests, (row) => viewRequest(call, row)),
    corrections: rows(corrections, (row) => viewCorrection(call, call.me.id, row)),
    details: rows(tables.patients, ({ details }) => details),
    muted: rows(mutes, (id) => viewParty(mirror, { kind: 'processor', id })),
    studies: rows(participations, ({ study, version }) =>
      viewStudy(call, studyById(mirror, study), version),
    ),
    delegations: delegationsOf(call).map((one) => JSON.stringify(one)),
    emergencies: rows(emergencies, (row) => viewEmergency(call, row)),
    emergencyOptOut: rows(emergencyOptOuts, ({ byDelegate }) => ({ byDelegate })),
    mail: rows(outboxes, ({ channel }) => channel),
    audit: chunksOf(trailPages(mirror, call.me.id, ROWS_AT_ONCE), (row) => viewEntry(call, row)),
  };

  yield `{"exportedAt":"${iso(mirror.now())}",\n"account":${JSON.stringify(viewAccount(call))}`;
  for (const [name, chunks] of Object.entries(lists)) {
    yield `,\n"${name}":[`;
    let separator = '\n';
    for await (const chunk of chunks) {
      yield separator + chunk;
      separator = ',\n';
    }
    yield '\n]';
  }
  yield '}\n';
}

function* chunksOf<Row>(pages: Iterable<Row[]>, view: (row: Row) => unknown) {
  for (const page of pages) yield page.map((row) => JSON.stringify(view(row) ?? null)).join(',\n');
}

async function* contentsOf({ node, me }: Call): AsyncGenerator<string> {
  for (const table of [tables.assets, tables.earlierAssets]) {
    for (const page of node.mirror.pages(table, me.id, MOST_VIEWED)) {
      for (const some of portionsOf(page)) {
        const assets = some.map(({ id, version }) => ({ id, version }));
        const lines = await node.releases.viewAll(me, { assets });
        if (lines.length > 0) yield lines.toString().trimEnd().replaceAll('\n', ',\n');
      }
    }
  }
}

/** As many as one release takes: not too large together, and no asset twice. */
function portionsOf(assets: readonly Asset[]): Asset[][] {
  const portions: Asset[][] = [];
  let bytes = 0;
  for (const asset of assets) {
    const last = portions.at(-1);
    const size = weightOf(asset);
    const fits =
      last && bytes + size <= MOST_VIEWED_BYTES && !last.some(({ id }) => id === asset.id);
    if (fits) last.push(asset);
    else portions.push([asset]);
    bytes = fits ? bytes + size : size;
  }
  return portions;
}
