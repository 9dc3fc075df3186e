import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import typescript from 'typescript-eslint'

// Imports point one way: a layer may use only those before it.
const LAYERS = [
  'core',
  'mail',
  'identity',
  'documents',
  'chat',
  'questionnaires',
  'http',
  'graphql',
]
const ENTRY_POINTS =
  'browser/|cli/|client/|testing/|(index|api|library|operations|plugin|verify)\\.js$'

const layerRules = LAYERS.map((layer, position) => {
  const above = [...LAYERS.slice(position + 1).map((name) => `${name}/`), ENTRY_POINTS]
  const pattern = {
    regex: `^(\\.\\./)+(${above.join('|')})`,
    message: `${layer} may import only from: ${LAYERS.slice(0, position + 1).join(', ')}.`,
  }
  return {
    files: [`src/${layer}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [pattern] }] },
  }
})

export default defineConfig(
  { ignores: ['**/dist', '**/generated', '.anteroom'] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  layerRules,
  // These run in browsers, and so may import nothing of the server's or of Node's.
  ...[
    ['src/client/*', '^(\\.\\./|node:)'],
    ['src/browser/*', '^(?!\\./)'],
    ['src/client/bindings/*', '^(\\.\\./\\.\\./|node:)'],
  ].map(([files, regex]) => ({
    files: [files],
    rules: { 'no-restricted-imports': ['error', { patterns: [{ regex }] }] },
  })),
  {
    files: ['test/{browser,pages}/**', 'test/support/site.ts', 'scripts/check-examples.js'],
    languageOptions: { globals: globals.browser },
  },
)
