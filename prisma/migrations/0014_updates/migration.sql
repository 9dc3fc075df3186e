CREATE TABLE "updates" (
    "id" TEXT NOT NULL,
    "revision" INTEGER NOT NULL DEFAULT 1,
    "title" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "visibility" TEXT NOT NULL,
    "groups" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "gathered" TEXT,
    "updatedAt" TIMESTAMP(3) NOT NULL,
    "publishedAt" TIMESTAMP(3),
    "mailedAt" TIMESTAMP(3),
    "recipients" INTEGER NOT NULL DEFAULT 0,
    "sent" INTEGER NOT NULL DEFAULT 0,
    "failed" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "updates_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "update_subscribers" (
    "id" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "sealedKey" TEXT NOT NULL,
    "confirmHash" TEXT,
    "confirmBy" TIMESTAMP(3),
    "confirmedAt" TIMESTAMP(3),

    CONSTRAINT "update_subscribers_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "update_deliveries" (
    "updateId" TEXT NOT NULL,
    "subscriberId" TEXT NOT NULL,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "nextAttemptAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "update_deliveries_pkey" PRIMARY KEY ("updateId","subscriberId")
);

CREATE UNIQUE INDEX "update_subscribers_email_key" ON "update_subscribers"("email");
CREATE UNIQUE INDEX "update_subscribers_confirmHash_key" ON "update_subscribers"("confirmHash");
CREATE INDEX "update_deliveries_subscriberId_idx" ON "update_deliveries"("subscriberId");
CREATE INDEX "update_deliveries_nextAttemptAt_idx" ON "update_deliveries"("nextAttemptAt");

ALTER TABLE "update_deliveries" ADD CONSTRAINT "update_deliveries_updateId_fkey" FOREIGN KEY ("updateId") REFERENCES "updates"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "update_deliveries" ADD CONSTRAINT "update_deliveries_subscriberId_fkey" FOREIGN KEY ("subscriberId") REFERENCES "update_subscribers"("id") ON DELETE CASCADE ON UPDATE CASCADE;
