"""Any published CTC model that emits letters, under our grammar."""
