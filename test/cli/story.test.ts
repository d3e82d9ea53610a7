import { describe, expect, it } from 'vitest';
import { launch, useFolder } from '../support/cli.js';
import { freePort } from './free-port.js';

const CORPUS = process.env.PLACET_CORPUS;

/** `CORPUS` has Synthea Bundles in `synthea/`, one for Milan Beatty, and a bulk export in `bulk/`. */
const STORY = `
PLACET=$PWD/bin/placet.js
placet() { node "$PLACET" "$@"; }
WORK=$(mktemp -d)
export PLACET_URL=http://127.0.0.1:\${PORT:-8470}

# Found a consortium, and serve it
TOKENS=$(placet init --data "$WORK/data" --institution hospital university -q)
HOSPITAL=$(echo "$TOKENS" | sed -n 1p)
UNIVERSITY=$(echo "$TOKENS" | sed -n 2p)
node "$PLACET" serve --data "$WORK/data" --port "\${PORT:-8470}" &
NODE=$!
curl -s --retry 30 --retry-delay 1 --retry-connrefused "$PLACET_URL/healthz"

# Import the records, and sign everyone in
placet --token "$HOSPITAL" import "$CORPUS/synthea" "$CORPUS/bulk"
MILAN_ID=$(node -p 'const { entry } = JSON.parse(fs.readFileSync(0));
  const [id] = entry[0].resource.identifier; \`\${id.system}|\${id.value}\`' < "$(ls "$CORPUS"/synthea/Milan*)")
MILAN=$(placet redeem -q "$(placet --token "$HOSPITAL" patient invite "$MILAN_ID" -q)")
DOCTOR=$(placet redeem -q "$(placet --token "$HOSPITAL" processor enrol --name 'Dr Visser' -q)")
RESEARCHER=$(placet redeem -q "$(placet --token "$UNIVERSITY" processor enrol --name 'Dr Mei' -q)")
placet --token "$HOSPITAL" role assign "$(placet --token "$DOCTOR" whoami -q)" doctor
placet --token "$UNIVERSITY" role assign "$(placet --token "$RESEARCHER" whoami -q)" researcher

# Milan grants care staff everything for treatment, and blocks mental health
placet --token "$MILAN" consent grant --role care-staff --purpose treatment --to 2040
placet --token "$MILAN" consent block --data-type mental-health

# The doctor gets his records, with no trace of his depression
ACCESS=$(placet --token "$DOCTOR" access patient "$MILAN_ID" --purpose treatment -q)
placet --token "$DOCTOR" access download "$ACCESS" -o "$WORK/milan.ndjson"
grep -qi depress "$WORK/milan.ndjson" || echo 'No trace of depression'
URL=$(placet --token "$DOCTOR" access show "$ACCESS" -q | head -n 1)
placet --token "$DOCTOR" access fetch "$URL" -o "$WORK/one.json"

# The researcher gets consenting patients only, under pseudonyms: nobody, and then Milan
placet --token "$RESEARCHER" access cohort --purpose cancer-research
placet --token "$MILAN" consent grant --role researcher --purpose research --to 2040
COHORT=$(placet --token "$RESEARCHER" access cohort --purpose cancer-research -q)
placet --token "$RESEARCHER" access download "$COHORT" -o "$WORK/cohort.ndjson"
grep -qE 'Milan|Beatty' "$WORK/cohort.ndjson" || echo 'No trace of his name'

# Milan sees the access and revokes. The URL stops working, and the doctor must delete
placet --token "$MILAN" audit
placet --token "$MILAN" consent revoke --role care-staff
placet --token "$DOCTOR" access fetch "$URL" || echo 'Refused'
placet --token "$DOCTOR" messages --first 3
rm "$WORK/milan.ndjson" "$WORK/one.json"
placet --token "$DOCTOR" obligation confirm "$(placet --token "$DOCTOR" obligation list -q)"
placet --token "$MILAN" deletions

kill $NODE && wait $NODE
placet verify --data "$WORK/data"
`;

describe.skipIf(!CORPUS)('public records, from import to deletion (needs PLACET_CORPUS)', () => {
  const folder = useFolder();

  it('go through every role at the command line', { timeout: 300_000 }, async () => {
    const script = `set -e\ntrap 'kill $NODE 2>/dev/null || true' EXIT\n${STORY}`;
    const env = { CORPUS, PORT: await freePort(), TMPDIR: folder.path('.') };
    const { status, stdout, stderr } = await launch('sh', ['-c', script], { env }).ended;
    expect(stderr.match(/^placet: .*/gm)).toEqual([expect.stringContaining('access-denied')]);
    expect(status).toBe(0);
    for (const outcome of [
      /Rejected +0/,
      /Saved \d{6} bytes in .*\nNo trace of depression/,
      /Assets +0\n[^]*Saved \d{6} bytes in .*\nNo trace of his name/,
      /Dr Visser +downloadAssets +allowed/,
      /You must delete \d+ records/,
      /Dr Visser +confirmed/,
      /The ledger verifies/,
    ]) {
      expect(stdout).toMatch(outcome);
    }
  });
});
