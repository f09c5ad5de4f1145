package storage

// Job is something in the outbox that is still to be delivered.
type Job struct {
	ID        string
	Kind      string
	Sealed    string
	Attempts  int
	DueAt     Time
	ExpiresAt Time
	// Lane groups the jobs that may hold each other up. Release 1 leaves it empty.
	Lane string
}

// InsertJob adds a job.
func (tx *Tx) InsertJob(j *Job) error { return tx.insert(j) }

// InsertJobs adds several at once.
func (tx *Tx) InsertJobs(jobs []Job) error { return insertAll(tx, jobs) }

const dueJob = "SELECT id FROM mintmark_jobs WHERE kind = ? AND due_at <= ? ORDER BY due_at LIMIT 1"

// HasDueJob lets an idle worker look without taking a lock.
func (tx *Tx) HasDueJob(kind string, now Time) (bool, error) {
	ids, err := all[string](tx, dueJob, kind, now)
	return len(ids) > 0, err
}

// ClaimJob takes the job that is longest due, and hides it from other workers until the lease ends.
func (tx *Tx) ClaimJob(kind string, now, leaseUntil Time) (*Job, error) {
	return one[Job](tx, "UPDATE mintmark_jobs SET attempts = attempts + 1, due_at = ? WHERE id = ("+dueJob+tx.skippingLocked()+") RETURNING *",
		leaseUntil, kind, now)
}

// JobLane is a lane that has jobs, and when the first of them is due.
type JobLane struct {
	Lane  string
	DueAt Time
}

// JobLanes lists up to limit lanes that come after one. It steps through the index from lane to lane, so the
// length of a lane costs nothing.
//
// Here and below a lane is matched as a range. Given an equality, PostgreSQL may take the index of due times
// and walk through every other lane's backlog.
func (tx *Tx) JobLanes(kind, after string, limit int) ([]JobLane, error) {
	return all[JobLane](tx, `WITH RECURSIVE lanes (name, n) AS (
			SELECT (SELECT lane FROM mintmark_jobs WHERE kind = ? AND lane > ? ORDER BY lane LIMIT 1), 1
			UNION ALL
			SELECT (SELECT lane FROM mintmark_jobs WHERE kind = ? AND lane > name ORDER BY lane LIMIT 1), n + 1
			FROM lanes WHERE name IS NOT NULL AND n < ?
		) SELECT name AS lane, (SELECT due_at FROM mintmark_jobs WHERE kind = ? AND lane >= name ORDER BY lane, due_at LIMIT 1) AS due_at
		FROM lanes WHERE name IS NOT NULL ORDER BY n`, kind, after, kind, limit, kind)
}

// JobClaim says which job to take.
type JobClaim struct {
	Kind, Lane string
	// Newest takes the job that fell due last, in place of the one that is longest due.
	Newest          bool
	Now, LeaseUntil Time
}

// ClaimLaneJob is [Tx.ClaimJob] within one lane.
func (tx *Tx) ClaimLaneJob(c JobClaim) (*Job, error) {
	order := "lane, due_at"
	if c.Newest {
		order = "lane DESC, due_at DESC"
	}
	return one[Job](tx, `UPDATE mintmark_jobs SET attempts = attempts + 1, due_at = ? WHERE id = (SELECT id FROM mintmark_jobs
		WHERE kind = ? AND lane >= ? AND (lane, due_at) <= (?, ?) ORDER BY `+order+" LIMIT 1"+tx.skippingLocked()+") RETURNING *",
		c.LeaseUntil, c.Kind, c.Lane, c.Lane, c.Now)
}

// ClaimLaneJobs is [Tx.ClaimLaneJob] for up to limit jobs, which come in no order. With Newest it takes one: of the
// 500 that fell due last, the least tried.
func (tx *Tx) ClaimLaneJobs(c JobClaim, limit int) ([]Job, error) {
	const due = " FROM mintmark_jobs WHERE kind = ? AND lane >= ? AND (lane, due_at) <= (?, ?)"
	pick := "SELECT id" + due + " ORDER BY lane, due_at LIMIT ?" + tx.skippingLocked()
	if c.Newest {
		pick, limit = "SELECT id FROM (SELECT id, attempts, due_at"+due+" ORDER BY lane DESC, due_at DESC LIMIT 500) latest ORDER BY attempts, due_at DESC LIMIT ?", 1
	}
	ids, err := all[string](tx, pick, c.Kind, c.Lane, c.Lane, c.Now, limit)
	if len(ids) == 0 {
		return nil, err
	}
	// The newest were not locked, so another replica may have taken one. The sum keeps the planner on the ids.
	return all[Job](tx, "UPDATE mintmark_jobs SET attempts = attempts + 1, due_at = ? WHERE id IN ? AND due_at + 0 <= ? RETURNING *", c.LeaseUntil, ids, c.Now)
}

// TakeExpiredJobs deletes up to limit jobs whose time is over, and returns them without their payloads.
func (tx *Tx) TakeExpiredJobs(kind string, now Time, limit int) ([]Job, error) {
	ids, err := all[string](tx, "SELECT id FROM mintmark_jobs WHERE kind = ? AND expires_at <= ? ORDER BY expires_at LIMIT ?"+tx.skippingLocked(), kind, now, limit)
	if len(ids) == 0 {
		return nil, err
	}
	return all[Job](tx, "DELETE FROM mintmark_jobs WHERE id IN ? RETURNING id, kind, lane, attempts, due_at, expires_at", ids)
}

// JobsWithoutLane lists up to limit jobs that release 1 queued.
func (tx *Tx) JobsWithoutLane(kind string, limit int) ([]Job, error) {
	return all[Job](tx, "SELECT * FROM mintmark_jobs WHERE kind = ? AND lane <= '' ORDER BY lane, due_at LIMIT ?", kind, limit)
}

// SetJobLane moves jobs to a lane.
func (tx *Tx) SetJobLane(ids []string, lane string) error {
	return tx.exec("UPDATE mintmark_jobs SET lane = ? WHERE id IN ?", lane, ids)
}

// PostponeJob sets when a job is next due.
func (tx *Tx) PostponeJob(id string, dueAt Time) error {
	return tx.exec("UPDATE mintmark_jobs SET due_at = ? WHERE id = ?", dueAt, id)
}

// DeleteJob removes a job that is done with.
func (tx *Tx) DeleteJob(id string) error {
	return tx.exec("DELETE FROM mintmark_jobs WHERE id = ?", id)
}

// DeleteJobs is [Tx.DeleteJob] for several.
func (tx *Tx) DeleteJobs(ids []string) error {
	if len(ids) == 0 {
		return nil
	}
	return tx.exec("DELETE FROM mintmark_jobs WHERE id IN ?", ids)
}

// CountJobs counts those of one kind that are still to be delivered.
func (tx *Tx) CountJobs(kind string) (int64, error) {
	return scalar[int64](tx, "SELECT count(*) FROM mintmark_jobs WHERE kind = ?", kind)
}
