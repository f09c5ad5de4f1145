package storage

// Webhook is how the deliveries to one endpoint have gone. The endpoint itself is in the config, and its
// deliveries are the jobs in the lane that has its id.
type Webhook struct {
	ID string
	// Failing says that the latest attempt failed.
	Failing               bool
	DeliveredAt, FailedAt Time
	Failure               string
	GivenUp               int64
	GivenUpAt             Time
	// Backlog is counted, and not stored.
	Backlog int64
}

// Webhooks lists, by id, each that has jobs of this kind or has ever been noted.
func (tx *Tx) Webhooks(kind string) ([]Webhook, error) {
	return all[Webhook](tx, `SELECT coalesce(noted.id, waiting.lane) AS id, failing, delivered_at, failed_at, failure, given_up, given_up_at, backlog
		FROM mintmark_webhooks noted
		FULL JOIN (SELECT lane, count(*) AS backlog FROM mintmark_jobs WHERE kind = ? GROUP BY lane) waiting ON waiting.lane = noted.id
		ORDER BY 1`, kind)
}

// NoteWebhook adds news to an endpoint's row. What has no time in it stays as it is, and GivenUp adds up.
func (tx *Tx) NoteWebhook(news Webhook) error {
	return tx.exec(`INSERT INTO mintmark_webhooks AS noted (id, failing, delivered_at, failed_at, failure, given_up, given_up_at) VALUES (?, ?, ?, ?, ?, ?, ?)
		ON CONFLICT (id) DO UPDATE SET
			failing      = CASE WHEN excluded.delivered_at + excluded.failed_at > 0 THEN excluded.failing ELSE noted.failing END,
			delivered_at = CASE WHEN excluded.delivered_at > 0 THEN excluded.delivered_at ELSE noted.delivered_at END,
			failed_at    = CASE WHEN excluded.failed_at > 0 THEN excluded.failed_at ELSE noted.failed_at END,
			failure      = CASE WHEN excluded.failed_at > 0 THEN excluded.failure ELSE noted.failure END,
			given_up     = noted.given_up + excluded.given_up,
			given_up_at  = CASE WHEN excluded.given_up_at > 0 THEN excluded.given_up_at ELSE noted.given_up_at END`,
		news.ID, news.Failing, news.DeliveredAt, news.FailedAt, news.Failure, news.GivenUp, news.GivenUpAt)
}
