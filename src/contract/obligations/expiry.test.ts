import { describe, expect, it } from 'vitest';
import {
  HOUR,
  hour,
  MemoryLedger,
  NORTH,
  OPERATOR,
  START,
} from '../../../test/support/memory-ledger.js';

function setting(...rules) {
  const ledger = new MemoryLedger();
  const patient = ledger.patient({ dataTypes: ['condition'] });
  const doctor = ledger.processor();
  const add = (rule) =>
    ledger.run(patient, 'updateConsent', { effect: 'grant', purpose: 'treatment', ...rule });
  rules.forEach(add);
  return {
    ledger,
    add,
    at: (hours, ms = 0) => (ledger.time = START + hours * HOUR + ms),
    request: (terms?) => ledger.request(doctor, patient, terms),
    download: (page) => ledger.download(doctor, page).assets,
    reviewsDue: () => ledger.tasks('obligations', 'north').map(({ at }) => (at - START) / HOUR),
    review() {
      ledger.run(OPERATOR, 'reviewHoldings', { patient: patient.id });
      return ledger.obligations(doctor).map(({ reason }) => reason);
    },
  };
}

describe('as batch time passes', () => {
  it('a grant holds up to its last millisecond, and then its copies must go', () => {
    const { at, request, download, review, reviewsDue } = setting({ to: hour(2) });
    const access = request();
    at(2, -1);
    expect(download(access)).toHaveLength(1);
    expect(reviewsDue()).toEqual([2]);
    expect(review()).toEqual([]);
    at(2);
    expect(download(access)).toEqual([]);
    expect(review()).toEqual(['consent-ended']);
    expect(reviewsDue()).toEqual([]);
    expect(review()).toEqual(['consent-ended']);
  });

  it('an access opens at its first millisecond and closes at its end', () => {
    const { at, request, download, review } = setting({ to: hour(9) });
    const access = request({ from: hour(1), to: hour(2) });
    at(1, -1);
    expect(download(access)).toEqual([]);
    at(1);
    expect(download(access)).toHaveLength(1);
    at(2);
    expect(() => download(access)).toThrow(expect.objectContaining({ code: 'access-ended' }));
    expect(review()).toEqual(['period-ended']);
  });

  it('a renewed grant moves the review, and a block for later brings it forward', () => {
    const { at, add, request, download, review, reviewsDue } = setting({ to: hour(2) });
    download(request());
    add({ from: hour(2), to: hour(6) });
    expect(reviewsDue()).toEqual([6]);
    add({ effect: 'block', from: hour(4) });
    expect(reviewsDue()).toEqual([4]);
    at(3);
    expect(review()).toEqual([]);
    at(4);
    expect(review()).toEqual(['consent-ended']);
  });

  it('a copy may be kept until the last access that fetched it ends', () => {
    const { at, request, download, review } = setting({ to: hour(9) });
    for (const end of [2, 5, 3]) download(request({ to: hour(end) }));
    at(4);
    expect(review()).toEqual([]);
    at(5);
    expect(review()).toEqual(['period-ended']);
  });

  it('a revoke binds a member whose clock is behind', () => {
    const { at, add, request } = setting({ to: hour(9) });
    at(1);
    add({ effect: 'revoke' });
    at(1, -500);
    expect(request().assets).toEqual([]);
  });

  it('an invitation lapses after fourteen days', () => {
    const { ledger, at } = setting();
    const redeem = ({ hash }) => {
      const input = { invitationHash: hash, token: ledger.secret() };
      return ledger.run({ kind: 'anonymous' }, 'redeemInvitation', input);
    };
    const secrets = [ledger.secret(), ledger.secret()];
    for (const secret of secrets) ledger.run(NORTH, 'enrolProcessor', { name: 'Doc', secret });
    at(14 * 24, -1);
    expect(redeem(secrets[0]).kind).toBe('processor');
    at(14 * 24);
    expect(() => redeem(secrets[1])).toThrow(/expired/);
  });

  it('rules that have expired stop counting towards the thousand', () => {
    const { at, add } = setting(...Array(1_000).fill({ to: hour(1) }));
    expect(() => add({ to: hour(9) })).toThrow('liveRules (1000)');
    at(1);
    expect(add({ to: hour(9) }).effect).toBe('grant');
  });
});
