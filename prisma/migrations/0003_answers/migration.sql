-- CreateTable
CREATE TABLE "documents" (
    "id" TEXT NOT NULL,
    "revision" TEXT NOT NULL,
    "title" TEXT NOT NULL,
    "url" TEXT,
    "visibility" TEXT NOT NULL,
    "published" BOOLEAN NOT NULL DEFAULT false,
    "filename" TEXT,
    "source" BYTEA,
    "blocks" JSONB NOT NULL,
    "record" JSONB,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "updatedAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "documents_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "daily_usage" (
    "day" TEXT NOT NULL,
    "tokensIn" BIGINT NOT NULL DEFAULT 0,
    "tokensOut" BIGINT NOT NULL DEFAULT 0,
    "questions" INTEGER NOT NULL DEFAULT 0,
    "refused" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "daily_usage_pkey" PRIMARY KEY ("day")
);

-- CreateTable
CREATE TABLE "reservations" (
    "id" TEXT NOT NULL,
    "day" TEXT NOT NULL,
    "tokensIn" INTEGER NOT NULL,
    "tokensOut" INTEGER NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "reservations_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "questions" (
    "id" BIGSERIAL NOT NULL,
    "text" TEXT NOT NULL,
    "visitorHash" TEXT NOT NULL,
    "refused" BOOLEAN NOT NULL,
    "errorCode" TEXT,
    "documentIds" TEXT[],
    "tokensIn" INTEGER NOT NULL,
    "tokensOut" INTEGER NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "questions_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "documents_revision_key" ON "documents"("revision");

-- CreateIndex
CREATE INDEX "questions_refused_id_idx" ON "questions"("refused", "id");

-- CreateIndex
CREATE INDEX "questions_visitorHash_idx" ON "questions"("visitorHash");

-- CreateIndex
CREATE INDEX "questions_createdAt_idx" ON "questions"("createdAt");

