// A check that is never put to the test cannot fail. So a run must meet each of these.

/** At least so many times in 1,000 histories, which is well below what is usual. */
const LEAST = {
  'must be given': 10_000,
  'must be withheld': 25_000,
  'must be given to the study': 2_500,
  'must be given in an emergency': 450,
  'must be given under a form': 600,
  "must be given on a guardian's word": 500,
  'must be given after a merge': 400,
  'must be given after a merge is undone': 200,
  released: 750,
  'released in a cohort': 100,
  'a request is barred, and in her trail': 100,

  'a grant does not give what was blocked': 2_000,
  'a grant does not give what was revoked': 1_500,
  'a grant does not give what was withdrawn or left out': 300,
  'a grant does not give what was denied by a form': 400,
  'a grant does not give what was not chosen by name': 1_500,
  'a grant does not give what was refused by herself': 60,
  'a grant does not give what was refused by another guardian': 40,
  'a grant does not give what was refused in a merged record': 100,
  'a grant does not give what was refused in a linked record': 30,

  'a form is active': 300,
  'a form is inactive': 60,
  'a form is mistaken': 60,
  'a form is sent again': 80,
  'a form is corrected to another patient': 40,
  'a version comes after a later one': 60,
  'a refusal waits for its number': 25,
  'a number with a refusal is enrolled': 3,
  'a consent is signed': 250,
  'a refusal is signed': 50,
  'a withdrawal is signed': 50,
  'a delegate signs a form': 8,
  'a form is passed': 20,
  'a form is invalidated': 40,
  'a form is corrected': 15,
  'the desk stops her sharing': 40,
  'the desk lifts its stop': 4,
  'she leaves a study that she never joined': 25,

  'a delegate reads a record': 40,
  'a delegate is stopped at their limits': 80,
  'a delegate cannot lift a block': 1,
  'a sensitive record is kept from a guardian': 20,
  'a death ends a delegation': 8,
  'someone who is erased is asked for': 1,
  'someone who was erased is enrolled afresh': 10,

  'an obligation follows: rule': 130,
  'an obligation follows: delete': 60,
  'an obligation follows: wait': 45,
  'an obligation follows: form': 20,
  'an obligation follows: join': 15,
  'an obligation follows: leave': 15,
  'an obligation follows: optOut': 12,
  'an obligation follows: policy': 4,
  'an obligation follows: reappoint': 30,
  'an obligation follows: leaver': 5,
  'an obligation follows: dismiss': 1,
  'an obligation follows: merge': 3,
  'an obligation follows: unmerge': 5,
  'an obligation follows: retract': 2,
  'an obligation follows: erase': 7,
};

export function tooRare(seen, histories) {
  const rare = Object.entries(LEAST)
    .filter(([situation, least]) => (seen[situation] ?? 0) < (least * histories) / 1_000)
    .map(([situation]) => `${situation}: ${seen[situation] ?? 0}`);
  const isVague = seen['in doubt'] > seen['must be given'] / 10;
  return isVague ? [...rare, `a clear answer: ${seen['in doubt']} are in doubt`] : rare;
}
