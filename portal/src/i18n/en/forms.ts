export const forms = {
  'outdated.title': 'Some consent forms must be imported again',
  'outdated.text':
    'An earlier release may have misread them. Until they are imported again, what is shared may differ from what these patients signed.',
  'outdated.growing': 'The node is still looking, so there may be more.',
  'outdated.which': 'Which patients and forms',
};
