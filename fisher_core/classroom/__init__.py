"""A live class: who is in it, what they answer, and what each of them is shown."""
