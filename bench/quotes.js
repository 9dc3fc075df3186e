// Measures the `quotes` provider on labelled questions: npm run bench:quotes -- <folder>
import { labelledSets } from './labelled.js'

// Model-written. No privacy policy answers these.
const OFF_TOPIC = [
  'What is the capital of France?',
  'How do I bake sourdough bread?',
  'Who won the last World Cup?',
  'Write me a poem about the sea',
  'What will the weather be tomorrow?',
  'How many legs does a spider have?',
  'Can you recommend a good film?',
  'Where is the nearest train station?',
  'What is the best way to learn Spanish?',
  'How do I change a flat tire?',
  'Is coffee bad for my health?',
  'When did the Roman Empire fall?',
  'Should I buy shares in an airline?',
  'How long do elephants live?',
  'What time is it?',
]

const totals = {
  questions: 0,
  answered: 0,
  firstRelevant: 0,
  anyRelevant: 0,
  offTopic: 0,
  offTopicRefused: 0,
}

for await (const { app, questions } of labelledSets()) {
  const ask = (content) => app.chat.ask({ user: null }, { messages: [{ role: 'user', content }] })

  for (const { question, relevant } of questions) {
    const { refused, citations } = await ask(question)
    const hits = citations.map(({ documentId }) => relevant.includes(documentId))
    totals.questions++
    totals.answered += Number(!refused)
    totals.firstRelevant += Number(hits[0] === true)
    totals.anyRelevant += Number(hits.includes(true))
  }
  for (const question of OFF_TOPIC) {
    totals.offTopic++
    totals.offTopicRefused += Number((await ask(question)).refused)
  }
}
console.table(totals)
