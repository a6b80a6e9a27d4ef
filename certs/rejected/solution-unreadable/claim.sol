10 even
