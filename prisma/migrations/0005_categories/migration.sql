ALTER TABLE "documents" ADD COLUMN "category" TEXT;
