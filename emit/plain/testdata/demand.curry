-- The caller looks at the rest at once, so nothing is delayed, and the error needs no second run.
f :: String -> [String]
f s = case quoted s of
  (field, [])       -> [field]
  (field, _ : rest) -> field : f rest

quoted :: String -> (String, String)
quoted []       = error "an open quote"
quoted (c : cs) = if c == '"' then ([], cs) else let (field, rest) = quoted cs in (c : field, rest)
