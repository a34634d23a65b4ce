ALTER TABLE `tickets` ADD `changed_by` text;--> statement-breakpoint
ALTER TABLE `tickets` ADD `changed_at` integer;