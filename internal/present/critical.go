package present

type criticalJSON struct{}
