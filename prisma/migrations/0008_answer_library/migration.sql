ALTER TABLE "documents" ADD COLUMN "libraryOnly" BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE "questions"
  ADD COLUMN "approved" BOOLEAN NOT NULL DEFAULT false,
  ADD COLUMN "feedbackHash" TEXT,
  ADD COLUMN "helpful" BOOLEAN;

CREATE UNIQUE INDEX "questions_feedbackHash_key" ON "questions"("feedbackHash");
