// A plugin that was written for 0.1.0 may have a `Company` or `settings` of its own. It keeps that
// name, and ours, which came later, becomes `AnteroomCompany` or `anteroomSettings` on that server.
import { messageOf } from '../core/errors.js'
import type { Builder } from './builder.js'

/** The types and root fields of 0.1.0, which no plugin can take. */
const FIRST_NAMES =
  `AccessRequest AccessRequestConnection AccessRequestEdge AccessRequestInput AccessStatus ApiKey
  AuditEvent AuditEventConnection AuditEventEdge AuthPayload Boolean Certification
  CertificationInput ChatAnswer ChatEvent ChatInput ChatMessageInput ChatRole ChatSession ChatUsage
  Citation CitationEvent Contact ContactInput CreateApiKeyInput CreateUserInput CreatedApiKey
  DataPractice DataPracticeInput DateTime DayUsage Document DocumentFile DocumentInput
  DocumentListing DoneEvent EmailCodeInput ErrorEvent Faq FaqInput File FileInput Float ID Int
  InvalidateTokensInput IssueMagicLinkInput IssuedMagicLink JSON LinkedProvider LoginInput
  ManagedDocument ManagedDocumentConnection ManagedDocumentEdge MfaChallenge Mutation Nda
  OAuthCodeInput PageInfo ProfileInput ProviderTokens Query Question QuestionConnection
  QuestionEdge Questionnaire QuestionnaireConnection QuestionnaireEdge QuestionnaireInput
  RequestMagicLinkInput SearchHit Session SignInResult SignupInput String Subprocessor
  SubprocessorInput Subscription TokenEvent TokenIntrospection Tokens ToolCallEvent TotpEnrollment
  UpdateUserInput Usage User UserConnection UserEdge VerifyMagicLinkInput VerifyMfaInput Visibility
  accessRequests answerQuestionnaire apiKeys approveAccess ask auditLog banUser certifications
  changePassword chat chatSession chatUsage confirmEmailChange confirmTotp contacts createApiKey
  createDocument createQuestionnaire createUser dataPractices deleteDocument deleteQuestionnaire
  deleteUser denyAccess disableTotp document documentFiles documents enrollTotp exchangeOAuthCode
  exportUser faqs grantRole introspectToken invalidateTokens issueMagicLink linkedProviders login
  logout managedDocuments me myAccessRequests nda oauthProviders providerTokens publishDocument
  questionnaire questionnaireFile questionnaires questions refresh regenerateBackupCodes
  requestAccess requestEmailChange requestEmailOtp requestEmailVerification requestMagicLink
  requestPasswordReset resetMfa resetPassword resetThrottles revokeAccess revokeApiKey
  revokeOtherSessions revokeRole revokeSession revokeUserSessions rotateKeys saveCertification
  saveContact saveDataPractice saveFaq saveSubprocessor searchDocuments sendTestMail sessions
  setPassword signup subprocessors unbanUser unlinkProvider updateDocument updateProfile updateUser
  user users verifyEmail verifyEmailOtp verifyMagicCode verifyMagicLink verifyMfa`.split(/\s+/)

const CLASH =
  /^Duplicate (?:typename: Another type with name (\w+) |field (\w+) on (?:Query|Mutation|Subscription)$)/
const NAMING = ['objectRef', 'inputType', 'enumType', 'unionType', 'queryField', 'mutationField']
const LISTING = ['queryFields', 'mutationFields']

type Method = (...parameters: unknown[]) => unknown

/** The name that a failed build had twice, if it is one that we give up. */
export function nameToYield(error: unknown): string | undefined {
  const [, type, field] = CLASH.exec(messageOf(error)) ?? []
  const name = type ?? field
  return name && !FIRST_NAMES.includes(name) ? name : undefined
}

/** While `add` runs, whatever gets one of these names gets our prefix too. */
export function withPrefixOn(names: string[], builder: Builder, add: () => void): void {
  const methods = builder as unknown as Record<string, Method>
  const original = Object.getPrototypeOf(builder) as Record<string, Method>
  const renamed = (name: string): string =>
    names.includes(name)
      ? name.replace(
          /^./,
          (first) => (/[A-Z]/.test(first) ? 'Anteroom' : 'anteroom') + first.toUpperCase(),
        )
      : name

  for (const method of NAMING)
    methods[method] = (name, ...rest) =>
      original[method]?.call(builder, renamed(name as string), ...rest)
  for (const method of LISTING)
    methods[method] = (fields) =>
      original[method]?.call(builder, (t: unknown) =>
        Object.fromEntries(
          Object.entries((fields as Method)(t) as object).map(([name, field]) => [
            renamed(name),
            field,
          ]),
        ),
      )
  add()
  for (const method of [...NAMING, ...LISTING]) Reflect.deleteProperty(builder, method)
}
