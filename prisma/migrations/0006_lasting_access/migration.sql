-- AlterTable
ALTER TABLE "users" ADD COLUMN     "selfRegistered" BOOLEAN NOT NULL DEFAULT false;

-- Earlier accounts are told by what their sign-up left behind. A provider can be linked to an
-- unverified account only by opening it.
UPDATE "users" SET "selfRegistered" = true WHERE "id" IN (
    SELECT "userId" FROM "audit_events"
    WHERE ("action" = 'login' AND "details"->>'method' = 'signup')
       OR ("action" = 'user_created' AND "actorId" IS NULL AND "ipHash" IS NOT NULL)
    UNION SELECT "userId" FROM "sessions" WHERE "method" = 'signup'
    UNION SELECT "userId" FROM "linked_providers" JOIN "users" u ON u."id" = "userId" WHERE NOT u."emailVerified"
);

-- CreateTable
CREATE TABLE "delegations" (
    "id" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "issuerId" TEXT NOT NULL,
    "issuerKeyId" TEXT,
    "issuerSession" JSONB,
    "parentId" TEXT,
    "createdAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "delegations_pkey" PRIMARY KEY ("id")
);

-- AlterTable
ALTER TABLE "sessions" ADD COLUMN     "delegationId" TEXT;
ALTER TABLE "api_keys" ADD COLUMN     "delegationId" TEXT;
ALTER TABLE "passwords" ADD COLUMN     "delegationId" TEXT;

-- CreateIndex
CREATE INDEX "delegations_userId_idx" ON "delegations"("userId");
CREATE INDEX "delegations_issuerId_idx" ON "delegations"("issuerId");
CREATE INDEX "delegations_parentId_idx" ON "delegations"("parentId");
CREATE INDEX "sessions_delegationId_idx" ON "sessions"("delegationId");
CREATE INDEX "api_keys_delegationId_idx" ON "api_keys"("delegationId");
CREATE INDEX "passwords_delegationId_idx" ON "passwords"("delegationId");

-- AddForeignKey
ALTER TABLE "delegations" ADD CONSTRAINT "delegations_userId_fkey" FOREIGN KEY ("userId") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "delegations" ADD CONSTRAINT "delegations_issuerId_fkey" FOREIGN KEY ("issuerId") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "delegations" ADD CONSTRAINT "delegations_parentId_fkey" FOREIGN KEY ("parentId") REFERENCES "delegations"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "sessions" ADD CONSTRAINT "sessions_delegationId_fkey" FOREIGN KEY ("delegationId") REFERENCES "delegations"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "api_keys" ADD CONSTRAINT "api_keys_delegationId_fkey" FOREIGN KEY ("delegationId") REFERENCES "delegations"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "passwords" ADD CONSTRAINT "passwords_delegationId_fkey" FOREIGN KEY ("delegationId") REFERENCES "delegations"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- DropForeignKey
ALTER TABLE "access_requests" DROP CONSTRAINT "access_requests_userId_fkey";

-- AlterTable
ALTER TABLE "access_requests" ADD COLUMN     "accountDeletedAt" TIMESTAMP(3);
ALTER TABLE "questionnaire_answers" ADD COLUMN     "drawnOn" JSONB;
