-- A Maybe of a pair is three results, and an error is returned.
digits :: String -> Int -> Maybe (Int, String)
digits s n = case s of
  c : cs | isDigit c -> digits cs (10 * n + ord c - ord '0')
         | c == ':'  -> Just (n, cs)
  _                  -> Nothing

f :: String -> Int
f s = case digits s 0 of
  Just (hours, rest) -> maybe (error "no minutes") ((+ 60 * hours) . fst) (digits rest 0)
  Nothing            -> 0
