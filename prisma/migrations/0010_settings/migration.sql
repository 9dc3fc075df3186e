CREATE TABLE "settings" (
    "name" TEXT NOT NULL,
    "sealedValue" TEXT NOT NULL,

    CONSTRAINT "settings_pkey" PRIMARY KEY ("name")
);
