-- The specializer passes the top of the stack beside the stack. Passed whole, that is a slice.
f :: [Int] -> [Int]
f = reverse . foldl push []
 where push stack p = case stack of
         b : rest@(a : _) | b - a >= p - b -> push rest p
         _                                 -> p : stack
