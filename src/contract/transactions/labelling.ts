// A holder's code table, and the labelling that follows when it changes.
import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { opaqueId } from '../../consent/rule.js';
import { labellingDigest } from '../inputs.js';
import { isLabelled } from '../records/labelling.js';
import { AT_ONCE, schedule, unschedule } from '../schedule.js';
import { GOVERNANCE } from '../table.js';
import { consortia, patients } from '../tables.js';
import { transaction } from '../transaction.js';

/** From here on, the caller's records are released only for patients whom it has labelled by this. */
export const announceLabelling = transaction({
  callers: ['institution'],
  input: z.strictObject({ digest: labellingDigest }),
  run(context, { digest }) {
    const { state, consortium, me } = context;
    state.claim(GOVERNANCE);
    state.put(consortia, '', '', {
      ...consortium,
      labelling: { ...consortium.labelling, [me]: digest },
    });
    return null;
  },
});

/** Has a holder take a patient out of turn, since someone is waiting for her records. */
export const requestLabelling = transaction({
  callers: ['operator'],
  input: z.strictObject({ patient: opaqueId, holder: nodeId }),
  run({ state }, { patient, holder }) {
    const isDue = state.get(patients, patient) && !isLabelled(state, patient, holder);
    (isDue ? schedule : unschedule)(state, holder, { kind: 'label', patient, holder }, AT_ONCE);
    return null;
  },
});
