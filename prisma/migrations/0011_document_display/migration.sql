ALTER TABLE "documents"
  ADD COLUMN "description" TEXT,
  ADD COLUMN "order" INTEGER,
  ADD COLUMN "featured" BOOLEAN NOT NULL DEFAULT false,
  ADD COLUMN "version" INTEGER NOT NULL DEFAULT 1,
  ADD COLUMN "versionAt" TIMESTAMP(3),
  ADD COLUMN "folder" TEXT NOT NULL DEFAULT '',
  ADD COLUMN "ownVisibility" TEXT;

UPDATE "documents" SET "versionAt" = "updatedAt" WHERE "filename" IS NOT NULL;
