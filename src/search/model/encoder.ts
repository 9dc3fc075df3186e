import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import * as tokenizers from '@huggingface/tokenizers'
import ort from 'onnxruntime-node'
import { STOPWORDS } from '../words/stopwords.js'
import { type ModelSpec, readJson } from './spec.js'
import { blend, dot, type Encoded, quantize, sum } from './vectors.js'

export interface Encoder {
  isMultilingual: boolean
  encode(text: string, options: { withWords: boolean }): Promise<Encoded>
}

// The package's own types do not resolve under NodeNext.
const { Tokenizer } = tokenizers as unknown as {
  Tokenizer: new (
    definition: object,
    config: object,
  ) => {
    encode(text: string): { ids: number[]; tokens: string[] }
    id_to_token(id: number): string | undefined
  }
}

const MAX_TOKENS = 256
const MAX_CHARACTERS = 4000
// Models for English have about 30,000 or 50,000 tokens, and those for many languages over twice that.
const MULTILINGUAL_TOKENS = 100_000
/** Half of the cores stay with the server, and a small model gains nothing from more than four. */
export const THREADS = Math.min(4, Math.max(1, availableParallelism() >> 1))

// Some models find all texts alike. These have nothing in common, so what they share is taken out.
const UNRELATED = `The train left the station early|She bakes bread on Sundays|Prices rose in March
  |A violin has four strings|Who won the match?|Glaciers carve deep valleys|Please sign the form
  |The printer is out of paper|How do bees find flowers?|He broke his arm skiing|Taxes are due soon
  |The poem was about loss|Mars has two moons|Where is my umbrella?|Judges wear black robes
  |The function returns a list`.split('|')
const MAX_USUAL_LIKENESS = 0.5

export async function openEncoder(spec: ModelSpec): Promise<Encoder> {
  const tokenizer = new Tokenizer(
    (await readJson(spec, 'tokenizer.json')) ?? {},
    (await readJson(spec, 'tokenizer_config.json')) ?? {},
  )
  const session = await ort.InferenceSession.create(join(spec.folder, spec.weights), {
    intraOpNumThreads: THREADS,
    interOpNumThreads: 1,
    logSeverityLevel: 4,
  })

  // Never in batches: an 8-bit model rounds by the whole batch, so a hidden text would tint a public one.
  async function run(text: string): Promise<{ tokens: string[]; states: Float32Array[] }> {
    const { ids, tokens } = tokenizer.encode(text.slice(0, MAX_CHARACTERS))
    // The closing token stays.
    for (const list of [ids, tokens]) list.splice(MAX_TOKENS - 1, list.length - MAX_TOKENS)
    const inputs = session.inputNames.map((name) => {
      const values = name === 'input_ids' ? ids : ids.map(() => Number(name === 'attention_mask'))
      return [
        name,
        new ort.Tensor('int64', BigInt64Array.from(values, BigInt), [1, ids.length]),
      ] as const
    })
    const outputs = Object.values(await session.run(Object.fromEntries(inputs)))
    const { data, dims = [] } = outputs.find((output) => output.dims.length === 3) ?? {}
    const width = dims[2] ?? 0
    if (!(data instanceof Float32Array) || width % 8 !== 0)
      throw new Error('It is not an embedding model that gives a vector for each token.')
    return { tokens, states: ids.map((_, at) => data.subarray(at * width, (at + 1) * width)) }
  }

  const pool = (states: Float32Array[]): Float32Array =>
    mean(spec.pooling === 'cls' ? states.slice(0, 1) : states)

  const samples: Float32Array[][] = []
  for (const [at, text] of UNRELATED.entries())
    samples.push((await run((at % 2 ? spec.passagePrefix : spec.queryPrefix) + text.trim())).states)
  const common = { text: mean(samples.map(pool)), word: mean(samples.flat()) }
  const direction = quantize(blend([[common.text, 1]]))
  const isCrowded = samples.every(
    (one) => dot(blend([[pool(one), 1]]), direction) > MAX_USUAL_LIKENESS,
  )
  const unit = (vector: Float32Array, shared: Float32Array): Float32Array =>
    blend(
      isCrowded
        ? [
            [vector, 1],
            [shared, -1],
          ]
        : [[vector, 1]],
    )

  return {
    isMultilingual: tokenizer.id_to_token(MULTILINGUAL_TOKENS) !== undefined,
    async encode(text, { withWords }) {
      const { tokens, states } = await run(text)
      const words = (withWords ? wordsOf(tokens) : []).map(({ text: word, from, to }) => ({
        text: word,
        vector: unit(mean(states.slice(from, to)), common.word),
      }))
      return { vector: unit(pool(states), common.text), words }
    },
  }
}

function mean(vectors: Float32Array[]): Float32Array {
  return sum(vectors.map((vector) => [vector, 1 / vectors.length]))
}

/** Joins the pieces of each word that carries meaning. A tokenizer marks either its start or its rest. */
function wordsOf(tokens: string[]): { text: string; from: number; to: number }[] {
  const marksStarts = tokens.some((token) => /^[▁Ġ]/.test(token))
  const words: ReturnType<typeof wordsOf> = []
  for (const [at, token] of tokens.entries()) {
    const text = token.replace(/^(##|[▁Ġ])/, '').toLowerCase()
    if (!/^[\p{L}\p{M}\p{N}]+$/u.test(text)) continue
    const last = words.at(-1)
    const continues = marksStarts ? !/^[▁Ġ]/.test(token) : token.startsWith('##')
    if (continues && last?.to === at) Object.assign(last, { text: last.text + text, to: at + 1 })
    else words.push({ text, from: at, to: at + 1 })
  }
  return words.filter(({ text }) => !STOPWORDS.has(text))
}
