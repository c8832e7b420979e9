"""Files made from a run or a lesson: an offline page, slides, pictures and worksheets."""
