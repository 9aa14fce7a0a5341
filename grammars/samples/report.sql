-- Each region's best customers this year.
WITH totals AS (
  SELECT c.region, c.name, sum(o.price * o.quantity) AS spent
  FROM customers AS c
  LEFT JOIN orders o ON o.customer = c.id
  WHERE o.placed BETWEEN :start AND :end AND c.name NOT LIKE 'test\_%' ESCAPE '\'
  GROUP BY c.id
)
SELECT region, name, rank() OVER (PARTITION BY region ORDER BY spent DESC) AS "place in region"
FROM totals
WHERE spent > (SELECT avg(spent) FROM totals)
ORDER BY 1, 3
LIMIT 20;
