-- The lazy version forces all of its result before Go gets that, though nothing in it can fail.
f :: String -> [Int] -> [String]
f s = foldl (\texts n -> if n > 0 then (head texts ++ s) : texts else texts) [s]
