-- AlterTable
ALTER TABLE "access_requests" ADD COLUMN     "signerName" TEXT,
ADD COLUMN     "agreement" TEXT NOT NULL DEFAULT 'accepted',
ADD COLUMN     "signedAt" TIMESTAMP(3),
ADD COLUMN     "note" TEXT,
ADD COLUMN     "coveredBy" TEXT;

-- CreateTable
CREATE TABLE "access_invitations" (
    "id" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "company" TEXT,
    "groups" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "signerName" TEXT,
    "signedAt" TIMESTAMP(3),
    "note" TEXT,
    "invitedBy" TEXT,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "access_invitations_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "covered_domains" (
    "domain" TEXT NOT NULL,
    "requestId" TEXT NOT NULL,
    "approvesAtOnce" BOOLEAN NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "covered_domains_pkey" PRIMARY KEY ("domain")
);

-- CreateIndex
CREATE UNIQUE INDEX "access_invitations_email_key" ON "access_invitations"("email");
CREATE UNIQUE INDEX "covered_domains_requestId_key" ON "covered_domains"("requestId");

-- AddForeignKey
ALTER TABLE "covered_domains" ADD CONSTRAINT "covered_domains_requestId_fkey" FOREIGN KEY ("requestId") REFERENCES "access_requests"("id") ON DELETE CASCADE ON UPDATE CASCADE;
