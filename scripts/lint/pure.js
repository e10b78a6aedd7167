const IMPURE = [
  'MemberExpression[object.name=/^(process|performance|globalThis)$/]',
  'MemberExpression[object.name="Date"][property.name="now"]',
  'MemberExpression[object.name="Math"][property.name="random"]',
  'MemberExpression[object.name="crypto"][property.name=/^(random|getRandom)/]',
  'CallExpression[callee.name=/^(Date|fetch|setTimeout|setInterval)$/]',
  'NewExpression[callee.name="Date"][arguments.length=0]',
];

export const pure = {
  meta: { type: 'problem', messages: { impure: 'This code is pure: time and chance come in with its commands.' } },
  create: (context) => ({ [IMPURE.join(', ')]: (node) => context.report({ node, messageId: 'impure' }) }),
};
