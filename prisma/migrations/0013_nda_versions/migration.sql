-- CreateTable
CREATE TABLE "nda_versions" (
    "id" TEXT NOT NULL,
    "version" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "filename" TEXT,
    "source" BYTEA,
    "warnings" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "isDraft" BOOLEAN NOT NULL DEFAULT false,
    "createdAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "nda_versions_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "receipts" (
    "requestId" TEXT NOT NULL,
    "discloser" TEXT NOT NULL,
    "issuedAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "receipts_pkey" PRIMARY KEY ("requestId")
);

-- AddForeignKey
ALTER TABLE "nda_versions" ADD CONSTRAINT "nda_versions_hash_fkey" FOREIGN KEY ("hash") REFERENCES "ndas"("hash") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "receipts" ADD CONSTRAINT "receipts_requestId_fkey" FOREIGN KEY ("requestId") REFERENCES "access_requests"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- What each person read and downloaded. Prisma cannot describe an index on an expression, and leaves it alone.
CREATE INDEX "audit_events_documents_idx" ON "audit_events"("userId", (coalesce("details"->>'via', 'download')), "id")
    WHERE "action" IN ('document_viewed', 'document_downloaded');
