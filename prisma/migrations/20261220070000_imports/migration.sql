CREATE TABLE "file_import" (
    "id" SERIAL NOT NULL,
    "name" TEXT NOT NULL,
    "origin" TEXT NOT NULL,
    "author" TEXT NOT NULL,
    "state" TEXT NOT NULL,
    "message" TEXT,
    "reading" JSONB,
    "cells" JSONB,
    "new_cells" INTEGER NOT NULL DEFAULT 0,
    "added" INTEGER NOT NULL DEFAULT 0,
    "already_stored" INTEGER NOT NULL DEFAULT 0,
    "differing" INTEGER NOT NULL DEFAULT 0,
    "overlaps_import" INTEGER,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT "file_import_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "saved_mapping" (
    "fingerprint" TEXT NOT NULL,
    "mapping" JSONB NOT NULL,
    "file_name" TEXT NOT NULL,
    "author" TEXT NOT NULL,
    "saved_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT "saved_mapping_pkey" PRIMARY KEY ("fingerprint")
);

CREATE TABLE "watched_file" (
    "path" TEXT NOT NULL,
    "signature" TEXT NOT NULL,
    "state" TEXT NOT NULL,
    "message" TEXT,
    "import_id" INTEGER,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT "watched_file_pkey" PRIMARY KEY ("path")
);
