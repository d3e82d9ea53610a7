import { Check, GitPullRequest } from 'lucide-react';
import { call } from '../api/call.js';
import { useAction, useList } from '../api/queries.js';
import type { ItemOf } from '../api/types.js';
import { PolicyText } from '../emergencies/emergency-row.js';
import { useMe, useVocabulary } from '../shell/account.js';
import type { Vocabulary } from '../trees/vocabulary.js';
import { useAnnounce } from '../ui/announcer.js';
import { Button } from '../ui/button.js';
import { Item } from '../ui/item.js';
import { Failure } from '../ui/notice.js';
import { Section } from '../ui/page.js';
import { Loaded } from '../ui/states.js';
import { ProposedNumbering } from './numbering.js';

type Proposal = ItemOf<'listProposals'>;

function topicOf({ motion, study, emergency, numbering }: Proposal) {
  if (numbering) return 'numbering';
  if (motion?.kind === 'age-of-confidentiality') return 'confidentiality';
  return motion ? 'keys' : study ? 'studies' : emergency ? 'emergencies' : 'trees';
}

/** The open proposals on one topic. Those about members count with the trees. */
export function Proposals({ about }: { about: ReturnType<typeof topicOf> }) {
  const words = useVocabulary();
  const { t, label, list } = words;
  const me = useMe();
  const announce = useAnnounce();
  const query = useList('listProposals');
  const approve = useAction(
    (id: string) => call('approveProposal', { params: { id } }),
    ({ adopted }) => announce(t(adopted ? `${about}.adopted` : 'trees.waiting')),
  );
  const row = (proposal: Proposal) => {
    const { id, approvals } = proposal;
    const button = (
      <Button icon={Check} aria-describedby={id} onPress={() => approve.mutate(id)}>
        {t('proposals.approve')}
      </Button>
    );
    return (
      <Item
        key={id}
        icon={GitPullRequest}
        title={titleOf(words, proposal)}
        titleId={id}
        below={!approvals.includes(me.id) && button}
      >
        <Terms {...proposal} />
        <p className="small muted">
          {t('proposals.approvedBy', {
            names: list(approvals.map((one) => label('institution', one))),
          })}
        </p>
      </Item>
    );
  };
  return (
    <Loaded query={query}>
      {(all) => {
        const shown = all.filter((one) => topicOf(one) === about);
        return (
          shown.length > 0 && (
            <Section title={t('proposals.title')}>
              <Failure error={approve.error} />
              <ul className="items">{shown.map(row)}</ul>
            </Section>
          )
        );
      }}
    </Loaded>
  );
}

function titleOf({ t, label }: Vocabulary, proposal: Proposal) {
  const { tree = 'institution', member, motion, study, emergency, numbering } = proposal;
  if (numbering) return t('numbering.title');
  if (study)
    return t('sponsor.proposal', {
      title: study.title,
      institution: label('institution', study.sponsor),
    });
  if (emergency) return t('emergency.access');
  if (!motion) return member === undefined ? t(`trees.${tree}`) : t('proposals.member', { member });
  return t(`motion.${motion.kind}`, {
    member: 'member' in motion ? label('institution', motion.member) : '',
    allowed: 'allowed' in motion && motion.allowed,
    years: 'years' in motion ? motion.years : 0,
  });
}

/** A motion is shown whole: one wrong digit admits another node. */
function Terms({ tree = 'institution', nodes, motion, study, emergency, numbering }: Proposal) {
  const { t, label, list } = useVocabulary();
  if (numbering) return <ProposedNumbering numbering={numbering} />;
  if (emergency) return <PolicyText policy={emergency} />;
  if (study) {
    const types = study.parts
      .flatMap(({ dataTypes }) => dataTypes)
      .map((id) => label('dataType', id));
    return (
      <>
        <p className="quote prose">{study.text}</p>
        <p>{[label('purpose', study.parent), list(types), study.duo.join(', ')].join(' · ')}</p>
      </>
    );
  }
  if (motion?.kind === 'age-of-confidentiality') return <p>{t('confidentiality.effect')}</p>;
  if (motion) return <code className="secret">{JSON.stringify(motion)}</code>;
  return nodes.map(({ id, parent, label: text = id }) => (
    <p key={id}>{t('proposals.node', { label: text, id, parent: label(tree, parent) })}</p>
  ));
}
