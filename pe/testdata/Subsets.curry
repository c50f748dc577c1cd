-- A non-deterministic automaton that is run on sets of states becomes a deterministic one.
-- gone: Edge closure advance elem accepts

import Data.List (nub, sort)

data Edge = Edge Int (Maybe Char) Int

closure :: [Edge] -> [Int] -> [Int]
closure edges states = if more == states then states else closure edges more
 where more = sort (nub (states ++ [t | Edge s Nothing t <- edges, s `elem` states]))

advance :: [Edge] -> [Int] -> Char -> [Int]
advance edges states c = closure edges [t | Edge s (Just d) t <- edges, s `elem` states, c == d]

accepts :: [Edge] -> [Int] -> String -> Bool
accepts _     states []       = 4 `elem` states
accepts edges states (c : cs) = (accepts edges $!! advance edges states c) cs

-- (a|b)*abb
automaton :: [Edge]
automaton = [Edge 0 (Just 'a') 0, Edge 0 (Just 'b') 0, Edge 0 Nothing 1, Edge 1 (Just 'a') 2, Edge 2 (Just 'b') 3, Edge 3 (Just 'b') 4]

endsWell :: String -> Bool
endsWell text = PEVAL (accepts automaton (closure automaton [0]) text)

main :: IO ()
main = print (map endsWell ["", "abb", "babb", "abba", "abcabb", "abbabb"])
