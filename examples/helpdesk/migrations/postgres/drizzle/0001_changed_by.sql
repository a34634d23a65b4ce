ALTER TABLE "tickets" ADD COLUMN "changed_by" text;--> statement-breakpoint
ALTER TABLE "tickets" ADD COLUMN "changed_at" timestamp with time zone;