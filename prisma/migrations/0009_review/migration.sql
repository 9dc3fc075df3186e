ALTER TABLE "questionnaires"
  ADD COLUMN "questions" JSONB,
  ADD COLUMN "state" TEXT NOT NULL DEFAULT 'ready',
  ADD COLUMN "problem" JSONB,
  ADD COLUMN "startedWith" JSONB,
  ADD COLUMN "tokenBudget" INTEGER,
  ADD COLUMN "tokensUsed" INTEGER NOT NULL DEFAULT 0,
  ADD COLUMN "leaseId" TEXT;

ALTER TABLE "questionnaire_answers"
  ADD COLUMN "details" JSONB,
  ADD COLUMN "approved" BOOLEAN NOT NULL DEFAULT false,
  ADD COLUMN "version" INTEGER NOT NULL DEFAULT 1;

CREATE TABLE "questionnaire_reviewers" (
    "questionnaireId" TEXT NOT NULL,
    "userId" TEXT NOT NULL,

    CONSTRAINT "questionnaire_reviewers_pkey" PRIMARY KEY ("questionnaireId", "userId")
);

CREATE INDEX "questionnaires_state_idx" ON "questionnaires"("state");
CREATE INDEX "questionnaire_reviewers_userId_idx" ON "questionnaire_reviewers"("userId");

ALTER TABLE "questionnaire_reviewers" ADD CONSTRAINT "questionnaire_reviewers_questionnaireId_fkey" FOREIGN KEY ("questionnaireId") REFERENCES "questionnaires"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "questionnaire_reviewers" ADD CONSTRAINT "questionnaire_reviewers_userId_fkey" FOREIGN KEY ("userId") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;
